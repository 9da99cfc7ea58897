package strategy

// The publications that more than one strategy comes from.
const (
	lcdPaper       = "Laoutaris, Che and Stavrakakis, Performance Evaluation, 2006"
	magicPaper     = "Ren et al., MAGIC, 2014"
	utilityPaper   = "Xu, Tan and Tian, Design and Evaluation of a Utility-based Caching Mechanism"
	hccpPaper      = "Jeon et al., An ICN In-Network Caching Policy for Butterfly Network in DCN"
	nrrPaper       = "Rossini and Rossi, Coupling Caching and Forwarding, ICN 2014"
	sainoThesis    = "Saino, On the Design of Efficient Caching Systems, 2015"
	probCachePaper = "Psaras, Chai and Pavlou, In-Network Cache Management and Resource Allocation"
)

// surveyed credits a strategy's inventors, and the section of the survey in which we read it.
func surveyed(inventors, section string) string {
	return inventors + "; read in Alkhazaleh, Aljunid and Sabri, JATIT 97(19), 2019, " + section
}
