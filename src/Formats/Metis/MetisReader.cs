using Coterie.Formats.Graphs;
using Coterie.Formats.Text;

namespace Coterie.Formats.Metis;

/// <summary>
/// Reads METIS: a header "vertices edges [format [constraints]]", then a line of neighbours for each vertex, counted from 1.
/// The format's three digits say whether there are vertex sizes, vertex weights and edge weights. Every edge is listed from both ends.
/// </summary>
internal sealed class MetisReader(InputFile file, ReadingHints hints)
{
    /// <summary>Whether a file with no telling name has a METIS header and exactly the lines and entries that it declares.</summary>
    public static bool FitsHeader(InputFile file)
    {
        using LineReader lines = new(file);
        if (ReadHeader(lines) is not { } header)
        {
            return false;
        }

        long rows = 0;
        long entries = 0;
        bool uneven = false;
        while (NextRow(lines))
        {
            int fields = CountFields(lines.Line);
            rows++;
            if (rows > header.Vertices && fields > 0)
            {
                return false;
            }

            entries += Math.Max(0, fields - header.LeadingFields);
            uneven |= fields is 1 or > 3;
        }

        // Rows of two or three numbers are more likely an edge list that fits by chance.
        return uneven && rows >= header.Vertices && entries == header.Edges * (header.HasWeights ? 4 : 2);
    }

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        using LineReader lines = new(file);
        Header header = ReadHeader(lines)
            ?? throw file.ErrorAt(
                lines.Number, "a METIS file starts with its numbers of vertices and edges; --input-format chooses another format");
        MirrorCheck mirrors = new();
        long vertex = 0;
        while (NextRow(lines))
        {
            if (vertex < header.Vertices)
            {
                vertex++;
                ReadRow(lines, header, vertex, sink, mirrors);
            }
            else if (!lines.Line.AsSpan().Trim(" \t"u8).IsEmpty)
            {
                throw file.ErrorAt(lines.Number, $"the METIS header declares only {SafeText.Count(header.Vertices, "vertex", "vertices")}");
            }
        }

        // The empty line of a last, isolated vertex looks the same as the end of the file.
        if (vertex == header.Vertices - 1 && mirrors.IsBalanced && mirrors.Edges >= header.Edges)
        {
            vertex++;
            sink.AddVertex(vertex);
        }

        Check(header, vertex, mirrors);
        bool weighted = header.HasWeights && !hints.Unweighted;
        file.NoteWeights(weighted ? "the METIS edge weights" : null, missing: 0);
        return weighted;
    }

    private void ReadRow(LineReader lines, Header header, long vertex, IGraphSink? sink, MirrorCheck mirrors)
    {
        int source = sink?.AddVertex(vertex) ?? 0;
        ReadOnlySpan<byte> rest = lines.Line;
        for (int skipped = 0; skipped < header.LeadingFields && !rest.IsEmpty; skipped++)
        {
            Take(ref rest);
        }

        for (ReadOnlySpan<byte> field = Take(ref rest); !field.IsEmpty; field = Take(ref rest))
        {
            if (!Numbers.TryParseCount(field, out long neighbour) || neighbour < 1 || neighbour > header.Vertices)
            {
                throw file.ErrorAt(lines.Number, $"the neighbour {SafeText.Quote(field)} is not a number from 1 to {header.Vertices}");
            }

            ReadOnlySpan<byte> weightField = header.HasWeights ? Take(ref rest) : "1"u8;
            if (weightField.IsEmpty)
            {
                throw file.ErrorAt(lines.Number, $"the neighbour {neighbour} has no weight after it");
            }

            double weight = header.HasWeights && !hints.Unweighted ? Numbers.ParseWeight(weightField, file, lines.Number) : 1;
            mirrors.Add(vertex, neighbour, weight);
            if (neighbour >= vertex)
            {
                sink?.AddEdge(source, sink.AddVertex(neighbour), weight);
            }
        }
    }

    private void Check(Header header, long rows, MirrorCheck mirrors)
    {
        if (rows < header.Vertices)
        {
            throw file.Error(
                $"its METIS header declares {header.Vertices} vertices, but it ends after {SafeText.Count(rows, "vertex", "vertices")}");
        }

        if (!mirrors.IsBalanced)
        {
            (long vertex, long line) = FindOneSided(header);
            throw file.ErrorAt(
                line, $"an edge of vertex {vertex} is not listed from both of its ends with the same weight, as METIS requires");
        }

        if (header.Edges < mirrors.Edges || header.Edges > mirrors.Edges + mirrors.Loops)
        {
            file.Note($"The METIS header declares {SafeText.Count(header.Edges, "edge")}, but the lines hold {mirrors.Edges}.");
        }
    }

    /// <summary>
    /// The first vertex that has a faulty edge, and its line. This takes memory for each vertex, so only a faulty file
    /// is read this way.
    /// </summary>
    private (long Vertex, long Line) FindOneSided(Header header)
    {
        using LineReader lines = new(file);
        ReadHeader(lines);
        file.Keep(2 * sizeof(long) * header.Vertices);
        long[] sums = new long[header.Vertices + 1];
        long[] lineOf = new long[header.Vertices + 1];
        MirrorCheck mirrors = new(sums);
        for (long vertex = 1; vertex <= header.Vertices && NextRow(lines); vertex++)
        {
            lineOf[vertex] = lines.Number;
            ReadRow(lines, header, vertex, sink: null, mirrors);
        }

        int first = sums.AsSpan().IndexOfAnyExcept(0);
        return (first, lineOf[first]);
    }

    private static Header? ReadHeader(LineReader lines)
    {
        ReadOnlySpan<byte> rest = [];
        while (rest.IsEmpty && NextRow(lines))
        {
            rest = lines.Line.AsSpan().Trim(" \t"u8);
        }

        // The numbers of vertices and edges must be there. The format and the number of constraints have defaults.
        Span<long> fields = [-1, -1, 0, 1];
        for (int i = 0; !rest.IsEmpty; i++)
        {
            if (i == fields.Length || !Numbers.TryParseCount(Take(ref rest), out fields[i]))
            {
                return null;
            }
        }

        long format = fields[2];
        if (fields[1] < 0 || format is not (0 or 1 or 10 or 11 or 100 or 101 or 110 or 111))
        {
            return null;
        }

        int vertexSizes = format >= 100 ? 1 : 0;
        int vertexWeights = format % 100 >= 10 ? (int)Math.Clamp(fields[3], 1, 1 << 20) : 0;
        return new(Vertices: fields[0], Edges: fields[1], LeadingFields: vertexSizes + vertexWeights, HasWeights: format % 10 == 1);
    }

    private static int CountFields(ReadOnlySpan<byte> line)
    {
        int fields = 0;
        while (!Take(ref line).IsEmpty)
        {
            fields++;
        }

        return fields;
    }

    private static bool NextRow(LineReader lines)
    {
        while (lines.Next())
        {
            if (lines.Line.AsSpan().TrimStart(" \t"u8) is not [(byte)'%', ..])
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest)
    {
        rest = rest.TrimStart(" \t"u8);
        int end = rest.IndexOfAny((byte)' ', (byte)'\t');
        ReadOnlySpan<byte> field = end < 0 ? rest : rest[..end];
        rest = rest[field.Length..];
        return field;
    }

    /// <param name="LeadingFields">How many numbers stand before the neighbours on each line.</param>
    private sealed record Header(long Vertices, long Edges, int LeadingFields, bool HasWeights);
}
