package script

import "github.com/cachenet/cachenet/node/internal/script/reserve"

func init() { reserve.Done() }
