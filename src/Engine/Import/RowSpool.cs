using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coterie.Contracts.Storage;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>The rows of an import that its graph will keep. All but the last few wait on disk.</summary>
internal sealed class RowSpool(ScratchSpace scratch) : IDisposable
{
    private const int RowsInMemory = 1 << 14;

    private readonly SpillFile _spill = new(scratch);
    private readonly List<TimedRow> _last = [];

    public long Count { get; private set; }

    public void Add(TimedRow row)
    {
        _last.Add(row);
        Count++;
        if (_last.Count == RowsInMemory)
        {
            Spill();
        }
    }

    /// <summary>All rows in their order, in pieces of this length.</summary>
    public IEnumerable<TimedRow[]> Read(int length)
    {
        Spill();
        for (long first = 0; first < Count; first += length)
        {
            TimedRow[] rows = new TimedRow[Math.Min(length, Count - first)];
            _spill.Read(first * Unsafe.SizeOf<TimedRow>(), MemoryMarshal.AsBytes(rows.AsSpan()));
            yield return rows;
        }
    }

    public void Dispose() => _spill.Dispose();

    private void Spill()
    {
        _spill.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_last)));
        _last.Clear();
    }
}
