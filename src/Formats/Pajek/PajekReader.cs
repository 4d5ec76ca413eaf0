using System.Net;
using System.Text;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Pajek;

/// <summary>
/// Reads Pajek: <c>*Vertices</c> with optional labels, then any sections of arcs, edges, lists of them, or a matrix.
/// Vertices count from 1.
/// </summary>
internal sealed class PajekReader(InputFile file, ReadingHints hints)
{
    private readonly Dictionary<long, (string Text, long Line)> _labels = [];
    private long _vertices = -1;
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
        long edges = 0;
        long weighted = 0;
        Parse((_, _, weight) =>
        {
            edges++;
            weighted += weight is null ? 0 : 1;
        });
        file.CheckDeclared(_vertices, _entries);
        bool useLabels = VertexLabels.AreNames(_labels.Values.Select(label => label.Text), _vertices, file);
        file.Keep(sizeof(int) * _vertices);
        int[] vertices = new int[_vertices + 1];
        for (long number = 1; number <= _vertices; number++)
        {
            vertices[number] = useLabels
                ? sink.AddVertex(Encoding.UTF8.GetBytes(_labels[number].Text), file, _labels[number].Line)
                : sink.AddVertex(number);
        }

        Parse((source, target, weight) => sink.AddEdge(vertices[source], vertices[target], weight ?? 1));
        file.NoteWeights(weighted > 0 ? "the values of the lines" : null, missing: edges - weighted);
        return weighted > 0;
    }

    private void Parse(EdgeHandler addEdge)
    {
        _vertices = -1;
        _section = "";
        using RowReader row = new(file, RowReader.Blanks);
        while (row.Next())
        {
            if (row[0] is [(byte)'*', ..])
            {
                CheckMatrixIsWhole(row.Line);
                StartSection(row);
                if (_section is not ("*network" or "*vertices" or "*arcs" or "*edges" or "*arcslist" or "*edgeslist" or "*matrix"))
                {
                    file.Note(
                        $"The Pajek project's section {SafeText.Quote(_section)} on line {row.Line}, and all after it, were skipped.");
                    break;
                }
            }
            else if (!row.HasCommentMark)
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

    private void StartSection(RowReader row)
    {
        _section = row.Text(0).ToLowerInvariant().Split(':')[0];
        _cellsRead = 0;
        if (_section != "*vertices")
        {
            return;
        }

        if (_vertices >= 0)
        {
            throw file.ErrorAt(row.Line, "a second network starts here, and a file may hold only one");
        }

        _vertices = row.Integer(1, least: 0, most: int.MaxValue);
        _firstMode = row.Count > 2 ? row.Integer(2, least: 0, _vertices) : 0;
    }

    private void ReadRow(RowReader row, EdgeHandler addEdge)
    {
        switch (_vertices < 0 ? "" : _section)
        {
            case "*vertices":
                long number = VertexAt(row, 0);
                if (row.Count > 1 && _labels.TryAdd(number, (WebUtility.HtmlDecode(row.Text(1)), row.Line)))
                {
                    file.Keep(_labels[number].Text);
                }

                break;
            case "*arcs" or "*edges":
                // In a longer row, the third field may also be the first of the settings for drawing.
                bool hasWeight = row.Count == 3 || (row.Count > 3 && Numbers.IsNumeric(row.Text(2)));
                addEdge(VertexAt(row, 0), VertexAt(row, 1), hasWeight ? WeightAt(row, 2) : null);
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
                throw file.ErrorAt(row.Line, "a Pajek file starts with *Vertices and their number");
        }
    }

    private long VertexAt(RowReader row, int column) => row.Integer(column, least: 1, _vertices);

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
