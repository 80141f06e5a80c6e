// Runs an ONNX model in ONNX Runtime. Usage: node run.js MODEL COLUMNS < float32 rows
const fs = require("fs");
const ort = require("onnxruntime-node");

async function main(model, columns) {
  const values = new Float32Array(new Uint8Array(fs.readFileSync(0)).buffer);
  const session = await ort.InferenceSession.create(model);
  const outputs = await session.run({ input: new ort.Tensor("float32", values, [values.length / columns, columns]) });
  const lists = Object.entries(outputs).map(([name, tensor]) => [name, Array.from(tensor.data, Number)]);
  console.log(JSON.stringify(Object.fromEntries(lists)));
}

main(process.argv[2], Number(process.argv[3]));
