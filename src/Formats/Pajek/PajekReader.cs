using System.Net;
using System.Text;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Pajek;

/// <summary>
/// Reads Pajek: <c>*Vertices</c> with optional labels, then any sections of arcs, edges, lists of them, or a matrix.
/// Vertices count from 1. Infomap and Orange may leave out their count, and the vertices are then those that the file mentions.
/// </summary>
internal sealed class PajekReader(InputFile file, ReadingHints hints)
{
    private const long Uncounted = int.MaxValue;

    private static readonly string[] EdgeSections = ["*arcs", "*edges", "*links", "*bipartite", "*arcslist", "*edgeslist", "*matrix"];
    private static readonly string[] OtherSections = ["*network", "*description", "*vertices"];
    private static readonly string[] VertexData = ["*partition", "*vector", "*permutation", "*cluster", "*hierarchy"];

    private readonly Dictionary<long, (string Text, long Line)> _labels = [];
    private readonly Dictionary<long, int> _mentioned = [];
    private long _vertices = -1;
    private long _edges;
    private long _weighted;
    private (string Text, long Line)? _firstWord;
    private long _firstMode;
    private long _entries;
    private string _section = "";
    private long _cellsRead;

    /// <param name="weight">Null if the edge has none.</param>
    private delegate void EdgeHandler(long source, long target, double? weight);

    /// <summary>The matrix of a two-mode network has the first mode's vertices for rows and the second's for columns.</summary>
    private long MatrixCells => (_firstMode > 0 ? _firstMode : _vertices) * MatrixColumns;

    private long MatrixColumns => _vertices - _firstMode;

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        // The first pass checks the file and finds the labels, before anything is made for the count that it declares.
        Parse((_, _, weight) =>
        {
            _edges++;
            _weighted += weight is null ? 0 : 1;
        });
        if (_weighted > 0 && _firstWord is { } word)
        {
            Numbers.ParseWeight(Encoding.UTF8.GetBytes(word.Text), file, word.Line);
        }

        Func<long, int> vertexOf = _vertices == Uncounted ? AddMentioned(sink) : AddCounted(sink);
        Parse((source, target, weight) => sink.AddEdge(vertexOf(source), vertexOf(target), weight ?? 1));
        file.NoteWeights(_weighted > 0 ? "the values of the lines" : null, missing: _edges - _weighted);
        return _weighted > 0;
    }

    private Func<long, int> AddCounted(IGraphSink sink)
    {
        file.CheckDeclared(_vertices, _entries);
        bool useLabels = VertexLabels.AreNames(_labels.Values.Select(label => label.Text), _vertices, file);
        file.Keep(sizeof(int) * _vertices);
        int[] vertices = new int[_vertices + 1];
        for (long number = 1; number <= _vertices; number++)
        {
            vertices[number] = AddVertex(sink, number, useLabels);
        }

        return number => vertices[number];
    }

    private Func<long, int> AddMentioned(IGraphSink sink)
    {
        bool useLabels = VertexLabels.AreNames(_labels.Values.Select(label => label.Text), _mentioned.Count, file);
        foreach (long number in _mentioned.Keys.ToArray())
        {
            _mentioned[number] = AddVertex(sink, number, useLabels);
        }

        return number => _mentioned[number];
    }

    private int AddVertex(IGraphSink sink, long number, bool useLabels) =>
        useLabels ? sink.AddVertex(Encoding.UTF8.GetBytes(_labels[number].Text), file, _labels[number].Line) : sink.AddVertex(number);

    private void Parse(EdgeHandler addEdge)
    {
        _vertices = -1;
        _section = "";
        using RowReader row = new(file, RowReader.Blanks) { QuotesEndWithLine = true };
        while (row.Next())
        {
            if (row[0] is [(byte)'*', ..])
            {
                CheckMatrixIsWhole(row.Line);
                StartSection(row);
                if (_vertices >= 0 && !EdgeSections.Contains(_section) && !OtherSections.Contains(_section))
                {
                    SkipRest(row);
                    break;
                }
            }
            else if (!row.HasCommentMark && _vertices >= 0)
            {
                _entries += row.Count;
                ReadRow(row, addEdge);
            }
        }

        CheckMatrixIsWhole(row.Line);
        if (_vertices < 0)
        {
            throw file.Error("it has no *Vertices line, as a Pajek file must");
        }
    }

    private void SkipRest(RowReader row)
    {
        string section = $"section {SafeText.Quote(row[0])} on line {row.Line}";
        bool mayHideEdges = !VertexData.Contains(_section);
        while (_edges == 0 && !mayHideEdges && row.Next())
        {
            mayHideEdges = EdgeSections.Contains(row.Text(0).ToLowerInvariant());
        }

        if (_edges == 0 && mayHideEdges)
        {
            throw file.Error($"its {section} is not read, and no edges come before it; write the edges under *Edges, after *Vertices");
        }

        file.Note($"The Pajek project's {section}, and all after it, were skipped.");
    }

    private void StartSection(RowReader row)
    {
        string previous = _section;
        _section = row.Text(0).ToLowerInvariant().Split(':')[0];
        _cellsRead = 0;
        if (_section == "*matrix" && _vertices is -1 or Uncounted)
        {
            throw file.ErrorAt(row.Line, "a matrix needs *Vertices and their number before it");
        }

        if (_section != "*vertices")
        {
            _vertices = _vertices < 0 && EdgeSections.Contains(_section) ? Uncounted : _vertices;
            return;
        }

        // In a project, partitions and vectors may come before the network, each with a count of its own.
        if (VertexData.Contains(previous))
        {
            return;
        }

        if (_vertices >= 0)
        {
            throw file.ErrorAt(row.Line, "a second network starts here, and a file may hold only one");
        }

        _vertices = row.Count > 1 ? row.Integer(1, least: 0, most: Uncounted - 1) : Uncounted;
        _firstMode = row.CountFields() > 2 ? row.Integer(2, least: 0, _vertices) : 0;
    }

    private void ReadRow(RowReader row, EdgeHandler addEdge)
    {
        switch (_section)
        {
            case "*vertices":
                // Infomap may also count from 0.
                _vertices = row[0] is [(byte)'0'] && _cellsRead == 0 ? Uncounted : _vertices;
                _cellsRead++;
                long number = VertexAt(row, 0);
                bool hasLabel = row.Count > 1 && (row.IsQuoted(1) || row[1] is not [(byte)'[', >= (byte)'0' and <= (byte)'9', ..]);
                if (hasLabel && _labels.TryAdd(number, (WebUtility.HtmlDecode(LabelOf(row)), row.Line)))
                {
                    file.Keep(_labels[number].Text);
                }

                break;
            case "*arcs" or "*edges" or "*links" or "*bipartite":
                addEdge(VertexAt(row, 0), VertexAt(row, 1), HasWeight(row) ? WeightAt(row, 2) : null);
                break;
            case "*arcslist" or "*edgeslist":
                for (int column = 1; column < row.Count; column++)
                {
                    addEdge(VertexAt(row, 0), VertexAt(row, column), null);
                }

                break;
            case "*matrix":
                for (int column = 0; column < row.Count; column++)
                {
                    ReadCell(row, column, addEdge);
                }

                break;
            default:
                throw file.ErrorAt(row.Line, "it stands in no section of vertices or edges");
        }
    }

    /// <summary>Pajek has no escapes, so a label with quotes inside runs from the line's first quote to its last.</summary>
    private static string LabelOf(RowReader row)
    {
        if (row.IsQuoted(1) || row[1] is not [(byte)'"', ..])
        {
            return row.Text(1);
        }

        string rest = string.Join(' ', row.ToArray()[1..])[1..];
        return rest.Contains('"') ? rest[..rest.LastIndexOf('"')] : rest;
    }

    /// <summary>The third field may also be a time interval, the first of the settings for drawing, or Orange's label.</summary>
    private bool HasWeight(RowReader row)
    {
        if (row.Count < 3 || row[2] is [(byte)'[', ..])
        {
            return false;
        }

        string field = row.Text(2);
        if (Numbers.IsNumeric(field) || (row.Count == 3 && !field.Any(char.IsLetter)))
        {
            return true;
        }

        _firstWord ??= row.Count == 3 ? (field, row.Line) : null;
        return false;
    }

    private long VertexAt(RowReader row, int column)
    {
        long number = row.Integer(column, least: _vertices == Uncounted ? 0 : 1, _vertices);
        if (_vertices == Uncounted && _mentioned.TryAdd(number, 0))
        {
            file.Keep(InputFile.SizeOf(""));
        }

        return number;
    }

    private double? WeightAt(RowReader row, int column) => hints.Unweighted ? null : Numbers.ParseWeight(row[column], file, row.Line);

    private void ReadCell(RowReader row, int column, EdgeHandler addEdge)
    {
        if (_cellsRead >= MatrixCells)
        {
            throw file.ErrorAt(row.Line, $"the matrix has more than its {MatrixCells} cells");
        }

        if (!Numbers.TryParse(row[column], out double value) || value != 0)
        {
            (long source, long target) = Math.DivRem(_cellsRead, MatrixColumns);
            addEdge(source + 1, _firstMode + target + 1, WeightAt(row, column));
        }

        _cellsRead++;
    }

    private void CheckMatrixIsWhole(long line)
    {
        if (_section == "*matrix" && _cellsRead < MatrixCells)
        {
            throw file.ErrorAt(line, $"the matrix ends after {_cellsRead} of its {MatrixCells} cells");
        }
    }
}
