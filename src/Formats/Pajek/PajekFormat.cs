using System.Buffers;
using System.Text.RegularExpressions;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;

namespace Coterie.Formats.Pajek;

internal sealed partial class PajekFormat : GraphFormat
{
    public override string Name => "pajek";

    public override string[] Extensions => ["pajek", "net", "paj"];

    /// <summary>Plain edge lists are called <c>.net</c> too, so the extension is no evidence.</summary>
    public override Evidence Explain(FileStart start) => start.Contains("*") && OpensSection(start) ? Evidence.Syntax : Evidence.None;

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes) =>
        new PajekReader(file, hints).Read(sink);

    public override GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) => new PajekWriter(output, shape);

    private static bool OpensSection(FileStart start) => SectionAfterComments().IsMatch(start.Text);

    // Pajek passes over any text before its first section, so the line with the number of vertices counts wherever it stands.
    [GeneratedRegex(
        @"\A(?>[%#].*\n)*\*((vertices|network)\b|(description|partition|vector)\s|(links|(edges|arcs)(list)?|multilayer|intra)( \d+)?\n)"
        + @"|\n\*vertices[ \t]+\d+\n\d",
        RegexOptions.IgnoreCase)]
    private static partial Regex SectionAfterComments();
}
