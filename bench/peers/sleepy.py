"""An objective for train minimize that takes 20 ms a point, and next to no CPU."""
import sys
import time

for line in sys.stdin:
    time.sleep(0.02)
    print(sum((float(word) - 1) ** 2 for word in line.split()), flush=True)
