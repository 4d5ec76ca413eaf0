using System.Text;
using Coterie.Algorithms.Collections;
using Coterie.Engine.Budget;

namespace Coterie.Engine.Names;

/// <summary>
/// Finds the place of any of a graph's names in name order, without waiting, in far less memory than a dictionary of
/// strings.
/// </summary>
internal sealed class NamePlaces
{
    private readonly Reservation _memory;
    private readonly NameTable _names;
    private byte[] _encoded = new byte[256];

    // The table cannot wait, so what it has taken is reserved just after each name.
    private long _unreserved;

    public NamePlaces(Reservation memory)
    {
        _memory = memory;
        _names = new(bytes => _unreserved += bytes);
    }

    public ValueTask AddAsync(ReadOnlySpan<byte> name)
    {
        _names.Intern(name);
        long bytes = _unreserved;
        _unreserved = 0;
        return _memory.GrowAsync(bytes);
    }

    public ValueTask AddAsync(string name) => AddAsync(Encode(name));

    /// <summary>Comes after the last name, and before <see cref="Find"/>.</summary>
    public async Task SealAsync()
    {
        await _memory.GrowAsync(_names.MemoryToSort(keepsIndex: true));
        _names.Sort(keepsIndex: true);
    }

    /// <summary>Negative if there is no such name.</summary>
    public int Find(string name)
    {
        int provisional = _names.Find(Encode(name));
        return provisional >= 0 ? _names.VertexOf(provisional) : -1;
    }

    private ReadOnlySpan<byte> Encode(string name)
    {
        int most = Encoding.UTF8.GetMaxByteCount(name.Length);
        if (most > _encoded.Length)
        {
            _encoded = new byte[most];
        }

        return _encoded.AsSpan(0, Encoding.UTF8.GetBytes(name, _encoded));
    }
}
