using System.Collections.Concurrent;

namespace Coterie.Engine.Graphs;

/// <summary>
/// The long rows of a <see cref="Scope"/> that views have made, for all views to share. Most searches meet the same few hubs,
/// and only probe their rows, so making those anew would cost more than the search. The first to be offered are kept, while there is room.
/// </summary>
internal sealed class HubRows
{
    private const int FewestNeighbours = 256;
    private const int LeastRoom = 1 << 16;

    private readonly ConcurrentDictionary<int, InducedRow> _rows = [];
    private readonly int[] _degrees;
    private long _room;

    /// <summary>There is room for an arc for each vertex, so the memory of a scope still grows only with its vertices.</summary>
    public HubRows(int[] degrees, bool weighted)
    {
        _degrees = degrees;
        long arcsOfHubs = Array.FindAll(degrees, degree => degree >= FewestNeighbours).Sum(degree => (long)degree);
        _room = Math.Min(arcsOfHubs, Math.Max(LeastRoom, degrees.Length));
        Bytes = _room * RowsWriter.BytesPerArc(weighted);
    }

    /// <summary>The most that it will hold.</summary>
    public long Bytes { get; }

    public InducedRow? Find(int vertex) =>
        Bytes > 0 && _degrees[vertex] >= FewestNeighbours && _rows.TryGetValue(vertex, out InducedRow row) ? row : null;

    public void Offer(int vertex, InducedRow row)
    {
        int arcs = row.Neighbours.Count;
        if (arcs < FewestNeighbours || arcs > Volatile.Read(ref _room))
        {
            return;
        }

        lock (_rows)
        {
            if (arcs <= _room && _rows.TryAdd(vertex, new(row.Neighbours.ToArray(), row.Weights.ToArray())))
            {
                _room -= arcs;
            }
        }
    }
}
