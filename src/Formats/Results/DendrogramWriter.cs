using System.Buffers;
using System.Text.Json;

namespace Coterie.Formats.Results;

/// <summary>
/// Writes a dendrogram as text, a piece at a time. Join i makes cluster n + i, at height i + 1.
/// Both formats need one root, so the components are joined at the end, all at height n.
/// </summary>
public sealed class DendrogramWriter
{
    private static readonly SearchValues<char> Plain =
        SearchValues.Create("-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private readonly IReadOnlyList<string> _names;
    private readonly List<(int First, int Second)> _joins;
    private readonly int _realJoins;

    public DendrogramWriter(IReadOnlyList<string> names, IEnumerable<(int First, int Second)> joins)
    {
        _names = names;
        _joins = [.. joins];
        _realJoins = _joins.Count;
        IEnumerable<int> joined = _joins.SelectMany(join => new[] { join.First, join.Second });
        int[] roots = [.. Enumerable.Range(0, names.Count + _realJoins).Except(joined)];
        for (int next = 1; next < roots.Length; next++)
        {
            _joins.Add((next == 1 ? roots[0] : Root, roots[next]));
        }
    }

    private int Root => _names.Count + _joins.Count - 1;

    /// <summary>SciPy's table of two clusters, a height and a size. A comment before it lists the names as JSON, in ASCII.</summary>
    public IEnumerable<string> Linkage()
    {
        yield return "# [";
        for (int leaf = 0; leaf < _names.Count; leaf++)
        {
            yield return $"{(leaf > 0 ? "," : "")}\"{JsonEncodedText.Encode(_names[leaf])}\"";
        }

        yield return "]\n";
        List<int> sizes = [.. _names.Select(_ => 1)];
        foreach ((int first, int second) in _joins)
        {
            sizes.Add(sizes[first] + sizes[second]);
            yield return $"{Math.Min(first, second)} {Math.Max(first, second)} {HeightOf(sizes.Count - 1)} {sizes[^1]}\n";
        }
    }

    public IEnumerable<string> Newick()
    {
        // A dendrogram may be as deep as it is wide, so this keeps its own stack. The cluster −1 stands for text alone.
        Stack<(int Cluster, string After)> open = new(Root < 0 ? [] : [(Root, "")]);
        while (open.TryPop(out (int Cluster, string After) top))
        {
            if (top.Cluster < _names.Count)
            {
                yield return (top.Cluster < 0 ? "" : Label(_names[top.Cluster])) + top.After;
                continue;
            }

            (int first, int second) = _joins[top.Cluster - _names.Count];
            open.Push((-1, top.After));
            open.Push((second, $":{HeightOf(top.Cluster) - HeightOf(second)})"));
            open.Push((first, $":{HeightOf(top.Cluster) - HeightOf(first)},"));
            yield return "(";
        }

        yield return ";\n";
    }

    private static string Label(string name) =>
        name.AsSpan().ContainsAnyExcept(Plain) ? $"'{name.Replace("'", "''", StringComparison.Ordinal)}'" : name;

    private int HeightOf(int cluster)
    {
        int join = cluster - _names.Count;
        return join < _realJoins ? Math.Max(0, join + 1) : _names.Count;
    }
}
