using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Coterie.Engine.Storage;

/// <summary>
/// Writes the items of a long list as gzipped JSON, again and again while it gains and loses a few. Gzip members that follow each other
/// read as one text (RFC 1952), so a run of items is packed once and from then on copied.
/// </summary>
/// <typeparam name="T">Never changes.</typeparam>
internal sealed class PackedList<T>(JsonTypeInfo<T[]> shape)
    where T : class
{
    private const int RunLength = 32;

    private Dictionary<T, Run> _runsByFirst = new(ReferenceEqualityComparer.Instance);
    private T[] _items = [];
    private List<byte[]> _members = [];

    /// <summary>The gzip members of what stands between the list's brackets.</summary>
    public List<byte[]> Pack(T[] items)
    {
        if (items.AsSpan().SequenceEqual(_items, _runsByFirst.Comparer))
        {
            return _members;
        }

        Dictionary<T, Run> used = new(ReferenceEqualityComparer.Instance);
        List<byte[]> members = [];
        for (int start = 0; start < items.Length;)
        {
            // Every run but the first starts with its comma, so the first is not kept.
            Run run = (start > 0 ? FindRun(items, start) : null) ?? MakeRun(items, start);
            if (start > 0 && run.Items.Length == RunLength)
            {
                used[run.Items[0]] = run;
            }

            members.Add(run.Member);
            start += run.Items.Length;
        }

        _runsByFirst = used;
        _items = items;
        _members = members;
        return members;
    }

    private Run? FindRun(T[] items, int start) =>
        _runsByFirst.TryGetValue(items[start], out Run? run) && items.AsSpan(start).StartsWith(run.Items, _runsByFirst.Comparer)
            ? run
            : null;

    private Run MakeRun(T[] items, int start)
    {
        int end = start + 1;
        while (end < Math.Min(items.Length, start + RunLength) && FindRun(items, end) is null)
        {
            end++;
        }

        T[] run = items[start..end];
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(run, shape);
        json[0] = (byte)',';
        Range withoutBrackets = (start > 0 ? 0 : 1)..^1;
        return new(run, GzipMember.Of(json.AsSpan(withoutBrackets)));
    }

    private sealed record Run(T[] Items, byte[] Member);
}
