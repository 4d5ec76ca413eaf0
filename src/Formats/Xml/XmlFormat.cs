using Coterie.Formats.Graphs;
using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Xml;

/// <summary>A format in XML. One parser reads them all, and refuses any other XML by its root element.</summary>
internal abstract class XmlFormat : NodeLinkFormat
{
    // A web page counts too, because a download that failed often leaves one, which must not be read as an edge list.
    private static readonly string[] Openings = ["<?xml", "<!--", "<!doctype", "<html"];

    public override string[] Extensions => [Name];

    public override string MediaType => "application/xml";

    public override Evidence Explain(FileStart start)
    {
        string root = "<" + Name;
        if (!start.StartsWith(root) && !Array.Exists(Openings, start.StartsWith))
        {
            return ByExtension(start);
        }

        return start.Contains(root) ? Evidence.Signature : Evidence.Syntax;
    }

    protected override void Parse(InputFile file, ReadingHints hints, Action<NodeOrEdge> take) => new XmlGraphParser(file, take).Parse();
}
