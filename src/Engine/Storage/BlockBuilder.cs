using System.Buffers;
using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Storage;

internal sealed class BlockBuilder
{
    private readonly List<int> _ends = [];
    private readonly ArrayBufferWriter<byte> _rows = new();

    public int Count => _ends.Count;

    public int Size => (sizeof(int) * (1 + _ends.Count)) + _rows.WrittenCount;

    /// <summary>Adds one row, given in up to two parts.</summary>
    public void Add(ReadOnlySpan<byte> row, ReadOnlySpan<byte> rest = default)
    {
        _rows.Write(row);
        _rows.Write(rest);
        _ends.Add(_rows.WrittenCount);
    }

    /// <summary>Returns the rows so far, and starts again.</summary>
    public Block Build()
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(Size);
        MemoryMarshal.Write(bytes, Count);
        MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_ends)).CopyTo(bytes.AsSpan(sizeof(int)));
        _rows.WrittenSpan.CopyTo(bytes.AsSpan(sizeof(int) * (1 + Count)));
        _ends.Clear();
        _rows.ResetWrittenCount();
        return new(bytes);
    }
}
