using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Coterie.Engine.Sharding;

/// <summary>The packed rows that one search has loaded. Searches pass these tables on, as growing one costs more than using it.</summary>
internal sealed class LoadedRows
{
    private const int BufferBytes = 16 << 10;
    private const int LargestKept = 1 << 13;
    private const int MostKept = 128;

    private static readonly ConcurrentStack<LoadedRows> Spare = [];
    private static int _spareCount;

    private readonly Dictionary<int, Entry> _entries = [];
    private readonly List<byte[]> _buffers = [];
    private ArraySegment<byte> _free = ArraySegment<byte>.Empty;
    private bool _weighted;

    public static LoadedRows Rent(bool weighted)
    {
        if (Spare.TryPop(out LoadedRows? rows))
        {
            Interlocked.Decrement(ref _spareCount);
        }

        rows ??= new();
        rows._weighted = weighted;
        return rows;
    }

    public bool Has(int vertex) => _entries.ContainsKey(vertex);

    public void Add(int vertex, ReadOnlyMemory<byte> packed) => _entries[vertex] = new(packed, Plain: default);

    public ReadOnlySpan<byte> NameOf(int vertex) => new PackedRow(_entries[vertex].Packed.Span, _weighted).Name;

    /// <summary>A row is unpacked when it is first read, because of many vertices only the name is wanted.</summary>
    public ReadOnlySpan<byte> PlainRowOf(int vertex)
    {
        ref Entry entry = ref CollectionsMarshal.GetValueRefOrNullRef(_entries, vertex);
        if (entry.Plain.Array is null)
        {
            entry.Plain = Unpack(new(entry.Packed.Span, _weighted));
        }

        return entry.Plain;
    }

    /// <summary>Nothing that it has given out may be read afterwards.</summary>
    public void Return()
    {
        _buffers.ForEach(buffer => ArrayPool<byte>.Shared.Return(buffer));
        _buffers.Clear();
        _free = ArraySegment<byte>.Empty;
        if (_entries.Capacity <= LargestKept && Volatile.Read(ref _spareCount) < MostKept)
        {
            _entries.Clear();
            Interlocked.Increment(ref _spareCount);
            Spare.Push(this);
        }
    }

    private ArraySegment<byte> Unpack(PackedRow row)
    {
        if (_free.Count < row.PlainLength)
        {
            _buffers.Add(ArrayPool<byte>.Shared.Rent(Math.Max(BufferBytes, row.PlainLength)));
            _free = _buffers[^1];
        }

        ArraySegment<byte> plain = _free[..row.PlainLength];
        _free = _free[row.PlainLength..];
        row.Unpack(plain);
        return plain;
    }

    private record struct Entry(ReadOnlyMemory<byte> Packed, ArraySegment<byte> Plain);
}
