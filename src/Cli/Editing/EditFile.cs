using System.Globalization;
using System.Text;
using Coterie.Cli.Terminal;
using Coterie.Formats;
using Coterie.Formats.Registry;

namespace Coterie.Cli.Editing;

/// <summary>The edges of a graph file that is part of an edit, and its vertices without any.</summary>
internal sealed class EditFile(int mostChanges) : IGraphSink
{
    private readonly OrderedDictionary<string, bool> _hasEdge = [];
    private readonly List<(int Low, int High, double Weight)> _edges = [];
    private bool _weighted;

    public IEnumerable<string> LoneVertices => _hasEdge.Where(vertex => !vertex.Value).Select(vertex => vertex.Key);

    /// <summary>How many edges the file lists, with its repeats.</summary>
    public int EdgesRead => _edges.Count;

    public static EditFile Read(InputFile file, ReadingHints hints, int mostChanges)
    {
        EditFile read = new(mostChanges);
        read._weighted = GraphReader.Read(file, hints, read).Weighted;
        return read;
    }

    /// <summary>The edges as the file has them.</summary>
    public Edge[] ListEdges() =>
        [.. _edges.Select(edge => new Edge(_hasEdge.GetAt(edge.Low).Key, _hasEdge.GetAt(edge.High).Key, edge.Weight))];

    /// <summary>Each edge once. The weights of a repeated edge add up, as in an import.</summary>
    public Edge[] MergeEdges()
    {
        List<Edge> merged = [];
        foreach (var repeats in _edges.Order().GroupBy(edge => (edge.Low, edge.High), edge => edge.Weight))
        {
            string source = _hasEdge.GetAt(repeats.Key.Low).Key;
            string target = _hasEdge.GetAt(repeats.Key.High).Key;
            double weight = _weighted ? repeats.Sum() : 1;
            if (!double.IsFinite(weight))
            {
                string ends = $"from {SafeText.Quote(source)} to {SafeText.Quote(target)}";
                throw Usage.Error($"The weights of the edge {ends} add up to more than a number can hold.");
            }

            merged.Add(new(source, target, weight));
        }

        return [.. merged];
    }

    public int AddVertex(ReadOnlySpan<byte> name) => AddVertex(Encoding.UTF8.GetString(name));

    public int AddVertex(long name) => AddVertex(name.ToString(CultureInfo.InvariantCulture));

    public void AddEdge(int source, int target, double weight)
    {
        _hasEdge.SetAt(source, true);
        _hasEdge.SetAt(target, true);
        _edges.Add((Math.Min(source, target), Math.Max(source, target), weight));
        Check(_edges.Count);
    }

    private int AddVertex(string name)
    {
        _hasEdge.TryAdd(name, false, out int number);
        Check(number / 2);
        return number;
    }

    private void Check(int changes)
    {
        if (changes > mostChanges)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded,
                $"The file has more changes than the limit --max-edit of {mostChanges}; import the whole graph as a new version instead.");
        }
    }
}
