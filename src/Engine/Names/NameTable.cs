using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Names;

/// <summary>
/// Gives each distinct name a provisional number while a file is read, and sorts the names afterwards.
/// A small plain integer, which most files have, is its own number and costs one bit. Other names go into a hash table.
/// </summary>
/// <param name="reserve">Told of memory before it is used.</param>
/// <param name="packsIntegers">False to treat small integers as any other name.</param>
internal sealed class NameTable(Action<long>? reserve = null, bool packsIntegers = true)
{
    private const int SmallIntegers = 1 << 24;
    private const int MostOthers = 1 << 29;

    // Small enough not to count as a large object, so that pages can reuse the space of any garbage.
    private const int PageBytes = 64 << 10;

    // Up to 24 in the list and 32 in the hash table. Sorting needs less than the table, which it drops.
    private const int BytesPerOther = 56;

    private readonly List<byte[]> _pages = [];
    private readonly List<(int Page, int Start, int Length)> _others = [];
    private ulong[] _present = new ulong[64];
    private (int Hash, int OtherPlusOne)[] _cells = new (int, int)[1024];
    private int _pageUsed;
    private int[] _integersBefore = [];
    private int[]? _vertexOfRank;
    private int[] _vertexOfOther = [];

    /// <summary>After <see cref="Sort"/>, the provisional number of each vertex.</summary>
    public int[] Sorted { get; private set; } = [];

    /// <summary>At least the size of all names together.</summary>
    public long MostBytes => (8L * Sorted.Length) + _others.Sum(other => (long)other.Length);

    /// <summary>At least the length of any name.</summary>
    public int Longest { get; private set; } = 8;

    public int Intern(ReadOnlySpan<byte> name)
    {
        int value = packsIntegers ? AsSmallInteger(name) : -1;
        return value >= 0 ? InternSmall(value) : SmallIntegers + InternOther(name);
    }

    /// <summary>The name's provisional number, or −1 if it was never added.</summary>
    public int Find(ReadOnlySpan<byte> name)
    {
        int value = packsIntegers ? AsSmallInteger(name) : -1;
        if (value >= 0)
        {
            return value >> 6 < _present.Length && ((_present[value >> 6] >> value) & 1) != 0 ? value : -1;
        }

        int otherPlusOne = _cells[FindCell(name, out _)].OtherPlusOne;
        return otherPlusOne > 0 ? SmallIntegers + otherPlusOne - 1 : -1;
    }

    /// <summary>Visits every name but the small integers.</summary>
    public void VisitTexts(Action<ReadOnlySpan<byte>> visit)
    {
        for (int other = 0; other < _others.Count; other++)
        {
            visit(Other(other));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(long name) => name < SmallIntegers ? InternSmall((int)name) : InternLarge(name);

    /// <summary>
    /// A small integer gets a place and a rank. Another name gets a key and three numbers, in the room of the hash
    /// table if that goes.
    /// </summary>
    public long MemoryToSort(bool keepsIndex) =>
        (2L * sizeof(int) * _present.Sum(BitOperations.PopCount)) + (keepsIndex ? 20L * _others.Count : 0);

    /// <summary>Numbers the vertices in name order. No names can be added afterwards.</summary>
    /// <param name="keepsIndex">Whether <see cref="Find"/> is still wanted.</param>
    public void Sort(bool keepsIndex = false)
    {
        _cells = keepsIndex ? _cells : [];
        reserve?.Invoke(MemoryToSort(keepsIndex));
        int[] others = SortOthers();
        Sorted = new int[others.Length + _present.Sum(BitOperations.PopCount)];
        _integersBefore = new int[_present.Length];
        _vertexOfOther = new int[others.Length];
        Span<byte> digits = stackalloc byte[8];
        int vertex = 0;
        int next = 0;
        for (int word = 0; word < _present.Length; word++)
        {
            _integersBefore[word] = vertex - next;
            for (ulong bits = _present[word]; bits != 0; bits &= bits - 1)
            {
                int value = (64 * word) + BitOperations.TrailingZeroCount(bits);
                while (next < others.Length && NameOrder.Compare(Other(others[next]), Name(value, digits)) < 0)
                {
                    TakeOther();
                }

                Sorted[vertex++] = value;
            }
        }

        // Usually no other name sorts before a small integer, and an integer's rank is its vertex.
        _vertexOfRank = next == 0 ? null : [.. Enumerable.Range(0, vertex).Where(early => Sorted[early] < SmallIntegers)];
        while (next < others.Length)
        {
            TakeOther();
        }

        void TakeOther()
        {
            Sorted[vertex] = SmallIntegers + others[next];
            _vertexOfOther[others[next]] = vertex;
            next++;
            vertex++;
        }
    }

    /// <summary>An integer's rank comes from the bits, which stay in the processor's cache where a table would not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int VertexOf(int provisional)
    {
        if (provisional >= SmallIntegers)
        {
            return _vertexOfOther[provisional - SmallIntegers];
        }

        int rank = _integersBefore[provisional >> 6] + BitOperations.PopCount(_present[provisional >> 6] & ((1UL << provisional) - 1));
        return _vertexOfRank is null ? rank : _vertexOfRank[rank];
    }

    /// <param name="digits">Eight bytes, in which an integer is spelt out.</param>
    public ReadOnlySpan<byte> Name(int provisional, Span<byte> digits)
    {
        if (provisional >= SmallIntegers)
        {
            return Other(provisional - SmallIntegers);
        }

        provisional.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        return digits[..length];
    }

    private static int AsSmallInteger(ReadOnlySpan<byte> name)
    {
        if (name.Length > 8 || name is [(byte)'0', _, ..])
        {
            return -1;
        }

        int value = 0;
        foreach (byte digit in name)
        {
            if (!char.IsAsciiDigit((char)digit))
            {
                return -1;
            }

            value = (10 * value) + digit - '0';
        }

        return value < SmallIntegers ? value : -1;
    }

    /// <summary>
    /// A number that agrees with name order wherever two names get different ones: an integer's value, or a text's
    /// first bytes.
    /// </summary>
    private static ulong SortKey(ReadOnlySpan<byte> name)
    {
        const long Bound = (1L << 62) - 1;
        if (NameOrder.IsInteger(name))
        {
            if (!long.TryParse(name, CultureInfo.InvariantCulture, out long value))
            {
                value = name[0] == '-' ? -Bound : Bound;
            }

            return (ulong)(Math.Clamp(value, -Bound, Bound) + Bound);
        }

        ulong key = 0;
        for (int i = 0; i < sizeof(ulong); i++)
        {
            key = (key << 8) | (i < name.Length ? name[i] : 0u);
        }

        return (1UL << 63) | (key >> 1);
    }

    private int[] SortOthers()
    {
        int[] order = [.. Enumerable.Range(0, _others.Count)];
        ulong[] keys = Array.ConvertAll(order, other => SortKey(Other(other)));
        Array.Sort(keys, order);
        for (int start = 0, end = 1; start < keys.Length; start = end++)
        {
            while (end < keys.Length && keys[end] == keys[start])
            {
                end++;
            }

            if (end - start > 1)
            {
                order.AsSpan(start..end).Sort((first, second) => NameOrder.Compare(Other(first), Other(second)));
            }
        }

        return order;
    }

    private ReadOnlySpan<byte> Other(int other)
    {
        (int page, int start, int length) = _others[other];
        return _pages[page].AsSpan(start, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InternSmall(int value)
    {
        if (value >> 6 >= _present.Length)
        {
            Array.Resize(ref _present, (int)BitOperations.RoundUpToPowerOf2((uint)(value >> 6) + 1));
        }

        _present[value >> 6] |= 1UL << value;
        return value;
    }

    private int InternLarge(long name)
    {
        Span<byte> digits = stackalloc byte[20];
        name.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        return SmallIntegers + InternOther(digits[..length]);
    }

    /// <summary>The cell that has the name, or else the empty one where it belongs.</summary>
    private int FindCell(ReadOnlySpan<byte> name, out int hash)
    {
        // HashCode is seeded anew in each process, so no file can be made to collide.
        HashCode hasher = default;
        hasher.AddBytes(name);
        hash = hasher.ToHashCode();
        int cell = hash & (_cells.Length - 1);
        for (; _cells[cell].OtherPlusOne != 0; cell = (cell + 1) & (_cells.Length - 1))
        {
            if (_cells[cell].Hash == hash && Other(_cells[cell].OtherPlusOne - 1).SequenceEqual(name))
            {
                break;
            }
        }

        return cell;
    }

    private int InternOther(ReadOnlySpan<byte> name)
    {
        int cell = FindCell(name, out int hash);
        if (_cells[cell].OtherPlusOne != 0)
        {
            return _cells[cell].OtherPlusOne - 1;
        }

        Keep(name);
        _cells[cell] = (hash, _others.Count);
        if (2L * _others.Count > _cells.Length)
        {
            Grow();
        }

        return _others.Count - 1;
    }

    private void Keep(ReadOnlySpan<byte> name)
    {
        if (_others.Count == MostOthers)
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded, $"The graph has more than {MostOthers:N0} vertices, the most that can be imported.");
        }

        reserve?.Invoke(BytesPerOther + name.Length);
        Longest = Math.Max(Longest, name.Length);
        if (_pages.Count == 0 || _pageUsed + name.Length > _pages[^1].Length)
        {
            _pages.Add(new byte[Math.Max(name.Length, PageBytes)]);
            _pageUsed = 0;
        }

        name.CopyTo(_pages[^1].AsSpan(_pageUsed));
        _others.Add((_pages.Count - 1, _pageUsed, name.Length));
        _pageUsed += name.Length;
    }

    private void Grow()
    {
        (int Hash, int OtherPlusOne)[] old = _cells;
        _cells = new (int, int)[2 * old.Length];
        foreach ((int hash, int otherPlusOne) in old)
        {
            if (otherPlusOne == 0)
            {
                continue;
            }

            int cell = hash & (_cells.Length - 1);
            while (_cells[cell].OtherPlusOne != 0)
            {
                cell = (cell + 1) & (_cells.Length - 1);
            }

            _cells[cell] = (hash, otherPlusOne);
        }
    }
}
