// Package episode tells a simulation what the driver wants an episode for.
package episode

import "context"

type checkKey struct{}

// AsCheck marks the episodes that choose or assess the result of a noisy run. A single one without a value there spoils much work.
func AsCheck(ctx context.Context) context.Context { return context.WithValue(ctx, checkKey{}, true) }

// IsCheck reports whether ctx comes from [AsCheck].
func IsCheck(ctx context.Context) bool { return ctx.Value(checkKey{}) != nil }
