package ndn

import "bytes"

// The elements of NFD's management protocol that prefix registration uses.
const (
	typeControlResponse   = 101
	typeStatusCode        = 102
	typeStatusText        = 103
	typeControlParameters = 104
	typeFaceID            = 105
	typeCost              = 106
	typeFlags             = 108
	typeOrigin            = 111
)

var (
	localhost = Name("\x08\x09localhost")
	ribModule = Name("\x08\x09localhost\x08\x03nfd\x08\x03rib")
)

// IsLocal reports whether a name is under /localhost, and so must not leave its node.
func (n Name) IsLocal() bool { return bytes.HasPrefix(n, localhost) }

// RIBCommand reads the name of /localhost/nfd/rib/register or unregister.
//
// Deprecated: routers do not use it, and it covers only a part of the protocol.
func (n Name) RIBCommand() (prefix Name, register, ok bool) {
	rest, ok := bytes.CutPrefix(n, ribModule)
	r := reader{wire: rest}
	if !ok || !r.next() {
		return nil, false, false
	}
	verb := string(r.value())
	if (verb != "register" && verb != "unregister") || !r.next() {
		return nil, false, false
	}
	parameters := reader{wire: r.value()}
	for parameters.enter(typeControlParameters); parameters.next(); {
		if parameters.typ == typeName {
			return parameters.value(), verb == "register", Name(parameters.value()).Valid()
		}
	}
	return nil, false, false
}

// Accepted returns the content of the reply to a RIB command from a face.
//
// Deprecated: routers do not use it, and it covers only a part of the protocol.
func Accepted(prefix Name, face int) []byte {
	const childInherit = 1
	parameters := appendElement(nil, typeName, prefix)
	parameters = appendNumber(parameters, typeFaceID, uint64(face)+1)
	parameters = appendNumber(parameters, typeOrigin, 0)
	parameters = appendNumber(parameters, typeCost, 0)
	parameters = appendNumber(parameters, typeFlags, childInherit)
	return controlResponse(200, "OK", appendElement(nil, typeControlParameters, parameters))
}

// Unsupported returns the content of the reply to any other command.
//
// Deprecated: routers do not use it, and it covers only a part of the protocol.
func Unsupported() []byte {
	return controlResponse(501, "only rib/register and rib/unregister are supported", nil)
}

func controlResponse(code uint64, text string, body []byte) []byte {
	b := appendElement(appendNumber(nil, typeStatusCode, code), typeStatusText, []byte(text))
	return appendElement(nil, typeControlResponse, append(b, body...))
}

// SplitStream is a bufio.SplitFunc for packets that are sent back to back.
func SplitStream(stream []byte, _ bool) (advance int, packet []byte, err error) {
	r := reader{wire: stream}
	switch {
	case r.next():
		advance = r.end
		return advance, stream[:advance], nil
	case r.err == nil || r.err == errTruncated: //nolint:errorlint // it is never wrapped
		return 0, nil, nil
	}
	return 0, nil, r.err
}
