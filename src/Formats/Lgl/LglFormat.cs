using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Lgl;

/// <summary>The format of the Large Graph Layout: a line <c># vertex</c>, then a line for each neighbour, perhaps with a weight.</summary>
internal sealed class LglFormat : GraphFormat
{
    public override string Name => "lgl";

    public override string[] Extensions => ["lgl"];

    public override bool CanWrite => false;

    public override Evidence Explain(FileStart start)
    {
        if (!start.StartsWith("# ") && !start.StartsWith("#\t"))
        {
            return Evidence.None;
        }

        string[][] lines = Array.ConvertAll(start.Lines, FileStart.WordsOf);
        if (!lines.All(words => words is ["#", _] or [not "#"] || (words is [_, var weight] && Numbers.IsNumeric(weight))))
        {
            return ByExtension(start);
        }

        // A list of numbered edges may have comments of one word, but they would not name its vertices or interrupt it.
        HashSet<string> neighbours = [.. lines.Where(words => words[0] != "#").Select(words => words[0])];
        string[][] below = [.. lines.SkipWhile(words => words[0] == "#")];
        bool namesNeighbour = below.Any(words => words is ["#", var vertex] && neighbours.Contains(vertex));
        bool hasOnlyNames = below.Length > 0 && below.All(words => words is [_] or ["#", _])
            && !below.Any(words => words[0].AsSpan().ContainsAny(',', ';', '|'));
        bool listsItself = lines.Zip(lines.Skip(1)).Any(pair => pair.First is ["#", var vertex] && pair.Second[0] == vertex);
        return hasOnlyNames || (namesNeighbour && !listsItself) ? Evidence.Syntax : ByExtension(start);
    }

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        int? source = null;
        long edges = 0;
        long weighted = 0;
        using RowReader row = new(file, RowReader.Blanks);
        while (row.Next())
        {
            if (row[0] is [(byte)'#'] && row.Count == 2)
            {
                source = sink.AddVertex(row[1], file, row.Line);
                continue;
            }

            if (source is null || row.Count > 2)
            {
                throw file.ErrorAt(row.Line, "LGL has lines '# vertex', and below each a line for each neighbour, perhaps with a weight");
            }

            bool hasWeight = row.Count == 2 && !hints.Unweighted;
            sink.AddEdge(source.Value, sink.AddVertex(row[0], file, row.Line), hasWeight ? Numbers.ParseWeight(row[1], file, row.Line) : 1);
            edges++;
            weighted += hasWeight ? 1 : 0;
        }

        file.NoteWeights(weighted > 0 ? "the numbers after the neighbours" : null, missing: edges - weighted);
        return weighted > 0;
    }
}
