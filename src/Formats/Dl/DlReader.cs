using System.Text;
using Coterie.Formats.Graphs;
using Coterie.Formats.Text;

namespace Coterie.Formats.Dl;

/// <summary>
/// Reads DL's full and half matrices, edge lists and node lists, of one mode or two, with labels in the header or in the data.
/// The first pass checks the data and finds the labels, before anything is made for the size that the file declares.
/// </summary>
internal sealed class DlReader(InputFile file, ReadingHints hints, IGraphSink sink)
{
    private readonly OrderedDictionary<string, int> _rowLabels = [];
    private readonly Dictionary<(object Labels, string Upper), int> _inAnyCase = [];
    private OrderedDictionary<string, int> _columnLabels = [];
    private long _entries;
    private long _edges;
    private long _weighted;

    /// <returns>Whether the file has weights.</returns>
    public bool Read()
    {
        DlHeader header = ReadHeader();
        bool isTwoMode = header.IsTwoMode;
        _columnLabels = isTwoMode ? _columnLabels : _rowLabels;
        AddLabels(_rowLabels, header.RowLabels.Count > 0 || isTwoMode ? header.RowLabels : header.ColumnLabels);
        AddLabels(_columnLabels, isTwoMode ? header.ColumnLabels : []);
        Parse((_, _, _) => { });
        file.CheckDeclared((long)header.Rows + (isTwoMode ? header.Columns : 0), _entries);
        if (header.Matrices > 1)
        {
            file.Note($"The file has {header.Matrices} matrices of the same vertices, and the edges of all were read.");
        }

        // The two sides may use the same labels or numbers for different things.
        bool needsPrefixes = isTwoMode && (_rowLabels.Count + _columnLabels.Count == 0 || _rowLabels.Keys.Any(_columnLabels.ContainsKey));
        int[] rows = AddVertices(_rowLabels, header.Rows, needsPrefixes || (isTwoMode && _rowLabels.Count == 0) ? "L" : "");
        int[] columns = isTwoMode ? AddVertices(_columnLabels, header.Columns, needsPrefixes || _columnLabels.Count == 0 ? "R" : "") : rows;
        if (!header.Format.Contains("list", StringComparison.Ordinal))
        {
            return MatrixEdges.Add(take => Parse((row, column, value) => take(rows[row], columns[column], value)), sink, file);
        }

        file.NoteWeights(_weighted > 0 ? "the third field of each line" : null, missing: _edges - _weighted);
        Parse((row, column, value) => sink.AddEdge(rows[row], columns[column], value));
        return _weighted > 0;
    }

    private DlHeader ReadHeader()
    {
        using DlLines lines = new(file);
        DlHeader header = new(file, lines);
        bool needsSize = !header.Format.Contains("list", StringComparison.Ordinal) || !header.EmbedsRowLabels;
        bool lacksSize = needsSize && (header.Rows == 0 || header.Columns == 0);
        return lacksSize ? throw file.Error("it does not give its number of vertices, as in 'dl n=34'") : header;
    }

    private void AddLabels(OrderedDictionary<string, int> known, List<string> labels)
    {
        foreach (string label in labels)
        {
            file.Keep(2 * InputFile.SizeOf(label));
            _inAnyCase.TryAdd((known, label.ToUpperInvariant()), known.Count);
            if (!known.TryAdd(label, known.Count))
            {
                throw file.Error($"several vertices have the label {SafeText.Quote(label)}");
            }
        }
    }

    private int[] AddVertices(OrderedDictionary<string, int> labels, int count, string prefix)
    {
        if (labels.Count > 0 && labels.Count < count)
        {
            file.Note($"The file declares {count} vertices and labels only {labels.Count}, so the others are named by their numbers.");
        }

        file.Keep(sizeof(int) * (long)count);
        int[] vertices = new int[Math.Max(count, labels.Count)];
        for (int place = 0; place < vertices.Length; place++)
        {
            string name = prefix + (place < labels.Count ? labels.GetAt(place).Key : $"{place + 1}");
            vertices[place] = sink.AddVertex(Encoding.UTF8.GetBytes(name), file, line: 1);
        }

        return vertices;
    }

    /// <param name="take">Gets places from 0.</param>
    private void Parse(MatrixCellHandler take)
    {
        _edges = 0;
        _weighted = 0;
        using DlLines lines = new(file);
        DlHeader header = new(file, lines);
        if (header.Format.Contains("list", StringComparison.Ordinal))
        {
            foreach (List<string> words in ReadData(header, lines).Where(words => words is not ([] or ["!"])))
            {
                ReadListLine(header, words, lines.Number, take);
            }

            return;
        }

        using IEnumerator<string> cells = ReadData(header, lines).SelectMany(words => words).GetEnumerator();
        for (int matrix = 0; matrix < header.Matrices; matrix++)
        {
            ReadMatrix(header, () => cells.MoveNext() ? cells.Current : throw file.Error("it ends before its matrix does"), lines, take);
        }

        if (cells.MoveNext())
        {
            throw file.ErrorAt(lines.Number, $"there are more values than fit a matrix of {header.Rows} rows");
        }
    }

    private IEnumerable<List<string>> ReadData(DlHeader header, DlLines lines)
    {
        for (string? line = header.FirstData; line is not null; line = lines.Next())
        {
            List<string> words = DlLines.Split(line);
            _entries += words.Count;
            yield return words;
        }
    }

    private void ReadListLine(DlHeader header, List<string> words, long line, MatrixCellHandler take)
    {
        bool isEdge = header.Format.StartsWith("edge", StringComparison.Ordinal);
        if (isEdge && words.Count > 3)
        {
            throw file.ErrorAt(line, $"it has {words.Count} fields, and an edge has two vertices and perhaps a weight");
        }

        int source = PlaceOf(words[0], _rowLabels, header.Rows, header.EmbedsRowLabels, line);
        foreach (string word in words.Skip(1).Take(isEdge ? 1 : words.Count))
        {
            bool hasWeight = isEdge && words.Count == 3 && !hints.Unweighted;
            double weight = hasWeight ? Numbers.ParseWeight(Encoding.UTF8.GetBytes(words[2]), file, line) : 1;
            take(source, PlaceOf(word, _columnLabels, header.Columns, header.EmbedsColumnLabels, line), weight);
            _edges++;
            _weighted += hasWeight ? 1 : 0;
        }
    }

    private void ReadMatrix(DlHeader header, Func<string> next, DlLines lines, MatrixCellHandler take)
    {
        List<int> columns = [];
        while (header.EmbedsColumnLabels && columns.Count < header.Columns)
        {
            columns.Add(PlaceOf(next(), _columnLabels, header.Columns, isLabel: true, lines.Number));
        }

        for (int row = 0; row < header.Rows; row++)
        {
            int source = header.EmbedsRowLabels ? PlaceOf(next(), _rowLabels, header.Rows, isLabel: true, lines.Number) : row;
            int end = header.Format == "lowerhalf" ? Math.Min(row + 1, header.Columns) : header.Columns;
            for (int column = header.Format == "upperhalf" ? row : 0; column < end; column++)
            {
                double value = column == row && !header.HasDiagonal ? 0 : ValueOf(next(), lines.Number);
                if (value != 0)
                {
                    take(source, columns.Count > 0 ? columns[column] : column, value);
                }
            }
        }
    }

    private double ValueOf(string word, long line)
    {
        byte[] text = Encoding.UTF8.GetBytes(word);
        if (word is "." or "NA" or "na")
        {
            return 0;
        }

        return hints.Unweighted && Numbers.TryParse(text, out double value) ? (value == 0 ? 0 : 1) : Numbers.ParseWeight(text, file, line);
    }

    /// <param name="count">The declared number of vertices, or 0 if there is none.</param>
    private int PlaceOf(string word, OrderedDictionary<string, int> labels, int count, bool isLabel, long line)
    {
        if (!isLabel && Numbers.TryParseCount(Encoding.UTF8.GetBytes(word), out long number) && number >= 1 && number <= count)
        {
            return (int)number - 1;
        }

        if (labels.TryGetValue(word, out int place))
        {
            return place;
        }

        if (!isLabel || (labels.Count >= count && count > 0))
        {
            // UCINET ignores the case of labels, but here it counts for as long as there is room for another vertex.
            return _inAnyCase.TryGetValue((labels, word.ToUpperInvariant()), out place)
                ? place
                : throw file.ErrorAt(line, $"{SafeText.Quote(word)} is none of the {count} vertices that the file declares");
        }

        AddLabels(labels, [word]);
        return labels.Count - 1;
    }
}
