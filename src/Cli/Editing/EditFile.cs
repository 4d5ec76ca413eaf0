using System.Globalization;
using System.Text;
using System.Text.Json;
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

    public static EditFile Read(InputFile file, ReadingHints hints, int mostChanges)
    {
        EditFile read = new(mostChanges);
        read._weighted = GraphReader.Read(file, hints, read).Weighted;
        return read;
    }

    /// <summary>Repeats merge as in an import. Returns how many there were.</summary>
    public int WriteEdges(Utf8JsonWriter json)
    {
        int repeats = _edges.Count;
        foreach (IGrouping<(int Low, int High), double> edge in _edges.Order().GroupBy(edge => (edge.Low, edge.High), edge => edge.Weight))
        {
            (string source, string target) = (_hasEdge.GetAt(edge.Key.Low).Key, _hasEdge.GetAt(edge.Key.High).Key);
            json.WriteStartObject();
            json.WriteString("source", source);
            json.WriteString("target", target);
            if (_weighted)
            {
                json.WriteNumber("weight", edge.Sum() is var sum && double.IsFinite(sum) ? sum : throw Usage.Error(
                    $"The weights of the edge from {SafeText.Quote(source)} to {SafeText.Quote(target)} add up to more than a number can hold."));
            }

            json.WriteEndObject();
            repeats--;
        }

        return repeats;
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
