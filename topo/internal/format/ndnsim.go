package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() { registerReader(80, "ndnsim", `(?im)^[ \t]*router[ \t]*(#.*)?$`, readNdnSIM) }

var (
	ns3Rate  = regexp.MustCompile(`^([\d.]+)([kKMGT]i?)?([bB])(?:ps|/s)$`)
	ns3Queue = regexp.MustCompile(`^(?:ns3::DropTailQueue(?:<Packet>)?,Max(?:Packets|Size)=)?(\d+)p?$`)
)

// readNdnSIM reads the input of ndnSIM's AnnotatedTopologyReader. It leaves out
// the nodes' positions, which are for drawing.
func readNdnSIM(b *builder, text string) error {
	var section string
	placed := false
	err := eachLine(text, ' ', func(_ int, line string) error {
		words := strings.Fields(line)
		placed = placed || section == "router" && len(words) > 2
		switch {
		case section == "" && strings.EqualFold(line, "router"), section == "router" && strings.EqualFold(line, "link"):
			section = strings.ToLower(line)
		case section == "router" && len(words) > 1 && words[1] != "NA":
			return b.addNode(words[0], fields{{"label", words[1]}})
		case section == "router":
			return b.addNode(words[0], nil)
		case section == "link":
			return addNdnSIMLink(b, words)
		}
		return nil
	})
	if placed {
		b.notef("ignored the positions")
	}
	if err == nil && section != "link" {
		return errors.New(`has ndnSIM's "router" section but no "link" section; is the file cut short?`)
	}
	return err
}

func addNdnSIMLink(b *builder, words []string) error {
	var columns [7]string
	if len(words) < 2 || len(words) > len(columns) {
		return errors.New("an ndnSIM link is written: from to [bandwidth metric delay queue error]")
	}
	copy(columns[:], words)
	if queue := columns[5]; strings.HasPrefix(queue, "ns3::") && !ns3Queue.MatchString(queue) {
		return fmt.Errorf("the queue %.80q is not supported: queues are drop-tail, and counted in packets; write a length, such as 100", queue)
	}
	loss, err := ns3Loss(columns[6])
	if err != nil {
		return err
	}
	return b.addLink(columns[0], columns[1], fields{
		{"bandwidth", ns3Bandwidth(columns[2])}, {"metric", columns[3]}, {"delay", columns[4]},
		{"queue", ns3Queue.ReplaceAllString(columns[5], "$1")}, {"loss (fraction)", loss},
	})
}

// ns3Bandwidth converts the units of ns-3, where B is a byte and Ki is 1,024.
func ns3Bandwidth(text string) string {
	m := ns3Rate.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	n, ok := number(m[1])
	if !ok {
		return text
	}
	n *= map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12, "ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40}[strings.ToLower(m[2])]
	if m[3] == "B" {
		n *= 8
	}
	return netlist.FormatNumber(n) + "bit"
}

// ns3Loss returns the fraction of packets that an error model loses. Without an
// ErrorUnit, ns-3 applies the rate to each byte.
func ns3Loss(model string) (string, error) {
	if model == "" {
		return "", nil
	}
	words := strings.Split(model, ",")
	values, err := keyValues(words[1:])
	if unit := values.get("ErrorUnit"); err != nil || words[0] != "ns3::RateErrorModel" || unit != "ERROR_UNIT_PACKET" && unit != "EU_PKT" {
		return "", fmt.Errorf("%.80q is not a loss rate for packets; write ns3::RateErrorModel,ErrorUnit=ERROR_UNIT_PACKET,ErrorRate=0.01", model)
	}
	return cmp.Or(values.get("ErrorRate"), "0"), nil
}
