namespace Coterie.Algorithms.Describing;

/// <summary>A stretch of a stored array.</summary>
internal readonly record struct Slice(int Start, int Length)
{
    public Range Range => Start..(Start + Length);

    /// <summary>Adds the items to the list, and returns where they are.</summary>
    public static Slice Append<T>(List<T> list, ReadOnlySpan<T> items)
    {
        list.AddRange(items);
        return new(list.Count - items.Length, items.Length);
    }
}

/// <summary>Texts in one array, each only once.</summary>
internal sealed class TextPool
{
    private readonly List<char> _letters = [];
    private readonly Dictionary<string, Slice> _known = [];

    public Slice Intern(string text)
    {
        if (!_known.TryGetValue(text, out Slice slice))
        {
            slice = Slice.Append(_letters, text.AsSpan());
            _known[text] = slice;
        }

        return slice;
    }

    public char[] ToArray() => [.. _letters];
}
