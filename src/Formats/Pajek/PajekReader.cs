using System.Net;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Pajek;

/// <summary>Reads Pajek: <c>*Vertices</c> with optional labels, then any sections of arcs, edges, lists of them, or a matrix. Vertices count from 1.</summary>
internal sealed class PajekReader(InputFile file, ReadingHints hints)
{
    private readonly Dictionary<long, (string Text, long Line)> _labels = [];
    private long _vertices = -1;
    private long _firstMode;
    private long _entries;

    /// <returns>Whether the file has weights.</returns>
    public bool Read(IGraphSink sink)
    {
        // The first pass checks the file and finds the labels, before anything is made for the count that it declares.
        (long weighted, long plain) = (0, 0);
        Parse((_, _, weight) => _ = weight is null ? plain++ : weighted++);
        file.CheckDeclared(_vertices, _entries);
        bool useLabels = VertexLabels.AreNames(_labels.Values.Select(label => label.Text), _vertices, file);
        file.Keep(sizeof(int) * _vertices);
        int[] vertices = new int[_vertices + 1];
        for (long number = 1; number <= _vertices; number++)
        {
            vertices[number] = useLabels
                ? sink.AddVertex(System.Text.Encoding.UTF8.GetBytes(_labels[number].Text), file, _labels[number].Line)
                : sink.AddVertex(number);
        }

        _vertices = -1;
        Parse((source, target, weight) => sink.AddEdge(vertices[source], vertices[target], weight ?? 1));
        file.NoteWeights(weighted > 0 ? "the values of the lines" : null, plain);
        return weighted > 0;
    }

    private void Parse(Action<long, long, double?> addEdge)
    {
        using RowReader row = new(file, RowReader.Blanks);
        (string section, long cell) = ("", 0);
        while (row.Next())
        {
            if (row[0] is [(byte)'*', ..])
            {
                CheckMatrixIsWhole(section, cell, row.Line);
                (section, cell) = (StartSection(row), 0);
                if (section is not ("*network" or "*vertices" or "*arcs" or "*edges" or "*arcslist" or "*edgeslist" or "*matrix"))
                {
                    file.Note($"The Pajek project's section {SafeText.Quote(section)} on line {row.Line}, and all after it, were skipped.");
                    break;
                }
            }
            else if (!row.HasCommentMark)
            {
                _entries += row.Count;
                ReadRow(row, section, ref cell, addEdge);
            }
        }

        CheckMatrixIsWhole(section, cell, row.Line);
        if (_vertices < 0)
        {
            throw file.Error("it has no *Vertices line, as a Pajek file must");
        }
    }

    private string StartSection(RowReader row)
    {
        string section = row.Text(0).ToLowerInvariant().Split(':')[0];
        if (section == "*vertices")
        {
            _vertices = _vertices < 0
                ? row.Integer(1, least: 0, most: int.MaxValue)
                : throw file.ErrorAt(row.Line, "a second network starts here, and a file may hold only one");
            _firstMode = row.Count > 2 ? row.Integer(2, least: 0, _vertices) : 0;
        }

        return section;
    }

    private void ReadRow(RowReader row, string section, ref long cell, Action<long, long, double?> addEdge)
    {
        switch (_vertices < 0 ? "" : section)
        {
            case "*vertices":
                long number = row.Integer(0, 1, _vertices);
                if (row.Count > 1 && _labels.TryAdd(number, (WebUtility.HtmlDecode(row.Text(1)), row.Line)))
                {
                    file.Keep(_labels[number].Text);
                }

                break;
            case "*arcs" or "*edges":
                bool hasWeight = !hints.Unweighted && row.Count > 2 && (row.Count == 3 || Numbers.IsNumeric(row.Text(2)));
                addEdge(row.Integer(0, 1, _vertices), row.Integer(1, 1, _vertices), hasWeight ? Numbers.ParseWeight(row[2], row[2], file, row.Line) : null);
                break;
            case "*arcslist" or "*edgeslist":
                for (int column = 1; column < row.Count; column++)
                {
                    addEdge(row.Integer(0, 1, _vertices), row.Integer(column, 1, _vertices), null);
                }

                break;
            case "*matrix":
                for (int column = 0; column < row.Count; column++, cell++)
                {
                    ReadCell(row, column, cell, addEdge);
                }

                break;
            default:
                throw file.ErrorAt(row.Line, "a Pajek file starts with *Vertices and their number");
        }
    }

    /// <summary>The matrix of a two-mode network has the first mode's vertices for rows and the second's for columns.</summary>
    private void ReadCell(RowReader row, int column, long cell, Action<long, long, double?> addEdge)
    {
        if (cell >= MatrixCells)
        {
            throw file.ErrorAt(row.Line, $"the matrix has more than its {MatrixCells} cells");
        }

        if (!Numbers.TryParse(row[column], out double value) || value != 0)
        {
            (long source, long target) = Math.DivRem(cell, _vertices - _firstMode);
            addEdge(source + 1, _firstMode + target + 1, hints.Unweighted ? null : Numbers.ParseWeight(row[column], row[column], file, row.Line));
        }
    }

    private long MatrixCells => (_firstMode > 0 ? _firstMode : _vertices) * (_vertices - _firstMode);

    private void CheckMatrixIsWhole(string section, long cells, long line)
    {
        if (section == "*matrix" && cells < MatrixCells)
        {
            throw file.ErrorAt(line, $"the matrix ends after {cells} of its {MatrixCells} cells");
        }
    }
}
