module example.com/mypolicies

go 1.26.8

require github.com/cachenet/cachenet v0.0.0

// The checkout of cachenet. Change the path when you copy this folder.
replace github.com/cachenet/cachenet => ../..
