using System.Text;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.MatrixMarket;

/// <summary>Reads a square Matrix Market file, in coordinate or array form, as an adjacency matrix. Vertices count from 1.</summary>
internal sealed class MatrixMarketReader(InputFile file, ReadingHints hints)
{
    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        using RowReader row = new(file, RowReader.Blanks);
        Banner banner = ReadBanner(row);
        bool weighted = banner.HasValues && !hints.Unweighted;
        if (weighted && (banner.ValueType == "complex" || banner.IsSkewSymmetric))
        {
            throw file.ErrorAt(
                row.Line,
                "its values are complex or half of them negative, and a weight is a finite positive number; --unweighted ignores weights");
        }

        long size = ReadSize(row);
        long declared = banner.IsArray ? banner.CountArrayEntries(size) : row.Integer(2, 0, long.MaxValue);
        long entries = ReadEntries(row, banner, size, declared, weighted, sink);
        if (entries < declared)
        {
            throw file.Error($"it ends after {entries} of the {declared} entries that its header declares");
        }

        file.CheckDeclared(size, entries);
        for (long vertex = 1; vertex <= size; vertex++)
        {
            sink.AddVertex(vertex);
        }

        file.NoteWeights(weighted ? "the matrix's values" : null, missing: 0);
        return weighted;
    }

    private Banner ReadBanner(RowReader row)
    {
        string[] words = row.Next() ? Array.ConvertAll(row.ToArray(5), word => word.ToLowerInvariant()) : [];
        return words is ["%%matrixmarket" or "%matrixmarket", "matrix", "coordinate" or "array", _, _]
            ? new(IsArray: words[2] == "array", ValueType: words[3], Symmetry: words[4])
            : throw file.ErrorAt(row.Line, "a Matrix Market file starts like '%%MatrixMarket matrix coordinate real general'");
    }

    private long ReadSize(RowReader row)
    {
        if (!NextEntry(row))
        {
            throw file.Error("it ends before the matrix's size");
        }

        long size = row.Integer(0, 0, int.MaxValue);
        return row.Integer(1, 0, long.MaxValue) == size
            ? size
            : throw file.ErrorAt(row.Line, "the matrix is not square, so its rows and columns are not the same vertices");
    }

    /// <returns>The number of entries.</returns>
    private long ReadEntries(RowReader row, Banner banner, long size, long declared, bool weighted, IGraphSink sink)
    {
        int valueColumn = banner.IsArray ? 0 : 2;
        long entries = 0;

        // An array goes down its columns, and starts from just above its first entry.
        long target = 1;
        long source = banner.FirstRowOf(target) - 1;
        while (NextEntry(row))
        {
            if (entries == declared)
            {
                throw file.ErrorAt(row.Line, $"the header declares only {SafeText.Count(declared, "entry", "entries")}");
            }

            if (banner.HasValues && row.Count <= valueColumn)
            {
                throw file.ErrorAt(row.Line, "the entry has no value");
            }

            entries++;
            if (!banner.IsArray)
            {
                source = row.Integer(0, 1, size);
                target = row.Integer(1, 1, size);
            }
            else if (source < size)
            {
                source++;
            }
            else
            {
                target++;
                source = banner.FirstRowOf(target);
            }

            if (!banner.IsArray || !IsZero(row))
            {
                double weight = weighted ? Numbers.ParseWeight(row[valueColumn], file, row.Line) : 1;
                sink.AddEdge(sink.AddVertex(source), sink.AddVertex(target), weight);
            }
        }

        return entries;
    }

    /// <summary>A complex value has two parts.</summary>
    private static bool IsZero(RowReader row) =>
        row.ToArray().All(part => Numbers.TryParse(Encoding.UTF8.GetBytes(part), out double value) && value == 0);

    private static bool NextEntry(RowReader row)
    {
        while (row.Next())
        {
            if (!row.HasCommentMark)
            {
                return true;
            }
        }

        return false;
    }

    private sealed record Banner(bool IsArray, string ValueType, string Symmetry)
    {
        public bool HasValues { get; } = ValueType != "pattern";

        public bool IsSkewSymmetric => Symmetry == "skew-symmetric";

        /// <summary>
        /// A symmetric array lists a column from the diagonal, and a skew-symmetric one from below it, as that must be
        /// 0.
        /// </summary>
        public long FirstRowOf(long column) => Symmetry switch
        {
            "general" => 1,
            "skew-symmetric" => column + 1,
            _ => column,
        };

        public long CountArrayEntries(long size) => Symmetry switch
        {
            "general" => size * size,
            "skew-symmetric" => size * (size - 1) / 2,
            _ => size * (size + 1) / 2,
        };
    }
}
