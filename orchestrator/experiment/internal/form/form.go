// Package form describes what values may look like, as JSON Schema (draft 7).
//
// A form helps an editor, and is not the judge of an experiment: it should accept
// what cachenet does, and refuse as much of the rest as it can tell from one value.
package form

import (
	"encoding/json"
	"maps"
)

// Form is a schema. One that has been handed on must not be changed.
type Form struct {
	Dialect string `json:"$schema,omitempty"`
	Ref     string `json:"$ref,omitempty"`
	Title   string `json:"title,omitempty"`
	Help    string `json:"description,omitempty"`
	Default any    `json:"default,omitempty"`

	Types   types    `json:"type,omitempty"`
	Enum    []string `json:"enum,omitempty"`
	Minimum *float64 `json:"minimum,omitempty"`
	Maximum *float64 `json:"maximum,omitempty"`
	Pattern string   `json:"pattern,omitempty"`

	Items    *Form `json:"items,omitempty"`
	MinItems int   `json:"minItems,omitempty"`
	MaxItems int   `json:"maxItems,omitempty"`

	Fields   map[string]*Form `json:"properties,omitempty"`
	Matching map[string]*Form `json:"patternProperties,omitempty"`
	Others   any              `json:"additionalProperties,omitempty"` // a form, or false
	Required []string         `json:"required,omitempty"`

	AnyOf []*Form `json:"anyOf,omitempty"`
	AllOf []*Form `json:"allOf,omitempty"`
	If    *Form   `json:"if,omitempty"`
	Then  *Form   `json:"then,omitempty"`
	Else  *Form   `json:"else,omitempty"`

	// Extensions of yaml-language-server, which other validators ignore.
	EnumHelp    []string `json:"enumDescriptions,omitempty"`
	PatternHelp string   `json:"patternErrorMessage,omitempty"`
	TypeHelp    string   `json:"errorMessage,omitempty"`

	Definitions map[string]*Form `json:"definitions,omitempty"`

	words []string // the fixed words that it accepts, other than kinds
}

type types []string

// MarshalJSON writes a single type without a list, where editors look for it.
func (t types) MarshalJSON() ([]byte, error) {
	if len(t) == 1 {
		return json.Marshal(t[0])
	}
	return json.Marshal([]string(t))
}

// Words returns the fixed words that f accepts, other than the names of kinds.
func (f *Form) Words() []string { return f.words }

// Explained returns f with a text and a default for editors to show.
func (f *Form) Explained(help string, defaultValue any) *Form {
	explained := *f
	if f.Ref != "" {
		explained = *Either(f) // whatever stands beside a reference is ignored
	}
	explained.Help, explained.Default = help, defaultValue
	return &explained
}

// With returns a mapping that has one more field than f.
func (f *Form) With(name string, field *Form) *Form {
	wider := *f
	wider.Fields = maps.Clone(f.Fields)
	wider.Fields[name] = field
	return &wider
}

// Defined accepts what one of the document's Definitions does.
func Defined(name string) *Form { return &Form{Ref: "#/definitions/" + name} }

// Either accepts what any of the forms does.
func Either(forms ...*Form) *Form {
	either := &Form{AnyOf: forms}
	for _, f := range forms {
		either.words = append(either.words, f.words...)
	}
	return either
}

// List accepts a list of items.
func List(item *Form) *Form { return &Form{Types: []string{"array"}, Items: item} }

// Several accepts a list of one item or more.
func Several(item *Form) *Form {
	list := List(item)
	list.MinItems = 1
	return list
}

// Mapping accepts the given fields and no others.
func Mapping(fields map[string]*Form, required ...string) *Form {
	f := &Form{Types: []string{"object"}, Fields: fields, Others: false, Required: required}
	if required == nil {
		f.Types = append(f.Types, "null")
	}
	return f
}

// ByName accepts a mapping of any names to values.
func ByName(value *Form) *Form { return &Form{Types: []string{"object", "null"}, Others: value} }
