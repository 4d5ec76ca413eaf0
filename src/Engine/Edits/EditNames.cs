using System.Text;
using Coterie.Engine.Names;

namespace Coterie.Engine.Edits;

/// <summary>
/// The distinct names of an edit. Each goes by its place in name order, so that no more than a number is kept for a
/// mention of it.
/// </summary>
internal sealed class EditNames
{
    // An edit has few names beside a file, and a bit for every small integer would cost more than it saves.
    private readonly NameTable _names = new(packsIntegers: false);

    public EditNames(GraphEdit edit)
    {
        AddedEnds = Intern(EndsOf(edit.AddEdges), 2 * edit.AddEdges.Count);
        IncreasedEnds = Intern(EndsOf(edit.IncreaseEdges), 2 * edit.IncreaseEdges.Count);
        RemovedEnds = Intern(EndsOf(edit.RemoveEdges), 2 * edit.RemoveEdges.Count);
        AddedVertices = Intern(edit.AddVertices, edit.AddVertices.Count);
        RemovedVertices = Intern(edit.RemoveVertices, edit.RemoveVertices.Count);
        _names.Sort();
        foreach (int[] mentions in new[] { AddedEnds, IncreasedEnds, RemovedEnds, AddedVertices, RemovedVertices })
        {
            for (int i = 0; i < mentions.Length; i++)
            {
                mentions[i] = _names.VertexOf(mentions[i]);
            }
        }
    }

    public int Count => _names.Sorted.Length;

    /// <summary>The source and then the target of each edge.</summary>
    public int[] AddedEnds { get; }

    public int[] IncreasedEnds { get; }

    public int[] RemovedEnds { get; }

    public int[] AddedVertices { get; }

    public int[] RemovedVertices { get; }

    public ReadOnlySpan<byte> this[int place] => _names.Name(_names.Sorted[place], digits: []);

    private static IEnumerable<string> EndsOf(IReadOnlyList<Edge> edges)
    {
        foreach (Edge edge in edges)
        {
            yield return edge.Source;
            yield return edge.Target;
        }
    }

    private int[] Intern(IEnumerable<string> names, int count)
    {
        List<int> mentions = new(count);
        mentions.AddRange(names.Select(name => _names.Intern(Encoding.UTF8.GetBytes(name))));
        return [.. mentions];
    }
}
