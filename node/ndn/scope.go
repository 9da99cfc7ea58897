package ndn

import "bytes"

var localhop = Name("\x08\x08localhop")

// IsLocalHop reports whether a name is under /localhop, and so may cross one link at most.
func (n Name) IsLocalHop() bool { return bytes.HasPrefix(n, localhop) }
