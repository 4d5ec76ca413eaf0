using System.Runtime.InteropServices;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Edits;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Events;

/// <summary>
/// The rows in a graph's window: their log, and in memory what they make of each pair and each vertex. Its owner works that out
/// from the log once, and from then on an append costs only its own rows and those that it pushes out.
/// </summary>
/// <param name="memory">Is held for as long as this is.</param>
internal sealed class LiveRows(StoredLog stored, RowRules rules, IBlockStore blocks, Reservation memory) : IDisposable
{
    private const int StepsAhead = 12;

    private readonly TimedLog<TimedRow> _log = new(stored, blocks);
    private readonly List<int> _rowsAtVertex = [];
    private IPairWeights? _weights;

    public StoredLog Stored => _log.Stored;

    /// <summary>Gives each request the weight of its pair, which is 0 without rows.</summary>
    public void Weigh(Span<EdgeRequest> requests)
    {
        for (int i = 0; i < requests.Length; i++)
        {
            EdgeRequest ahead = requests[Math.Min(i + StepsAhead, requests.Length - 1)];
            _weights!.FetchAhead(new(ahead.Low, ahead.High));
            requests[i] = requests[i] with { Weight = _weights[new(requests[i].Low, requests[i].High)] };
        }
    }

    public bool HasRowsAt(int vertex) => _rowsAtVertex[vertex] > 0;

    /// <summary>Moves the window's start, takes in new rows, and returns those that have left.</summary>
    /// <param name="arrivals">All inside the window. They are not in the log until <see cref="StoreAsync"/>.</param>
    public async Task<List<ArraySegment<TimedRow>>> AdvanceAsync(long lastCutoff, long cutoff, TimedRow[] arrivals)
    {
        if (_weights is null)
        {
            await CountAllAsync(lastCutoff);
        }

        List<ArraySegment<TimedRow>> expired = await _log.ExpireAsync(lastCutoff, cutoff);
        expired.ForEach(Expire);
        if (!_weights!.IsPrecise)
        {
            await CountAllAsync(cutoff);
        }

        await AddAsync(arrivals);
        return expired;
    }

    /// <inheritdoc cref="TimedLog{T}.AddAsync"/>
    public Task StoreAsync(TimedRow[] entries, long cutoff, Func<BlockWrite, Task> intend) => _log.AddAsync(entries, cutoff, intend);

    public void Dispose() => memory.Dispose();

    private async Task CountAllAsync(long cutoff)
    {
        _weights = rules.Repeats == RepeatRule.Sum ? new PairSums() : new PairWinners(latestWins: rules.Repeats == RepeatRule.Last);
        _rowsAtVertex.Clear();
        await foreach (ArraySegment<TimedRow> rows in _log.ReadAfterAsync(cutoff))
        {
            await AddAsync(rows);
        }
    }

    private ValueTask AddAsync(ArraySegment<TimedRow> rows)
    {
        foreach (TimedRow row in LookAhead(rows))
        {
            CountAtEnds(row, +1);
            if (rules.Counts(row))
            {
                _weights!.Add(row);
            }
        }

        return memory.GrowToPeakAsync(_weights!.Bytes + _log.Bytes + (sizeof(int) * (long)_rowsAtVertex.Capacity));
    }

    private void Expire(ArraySegment<TimedRow> rows)
    {
        foreach (TimedRow row in LookAhead(rows))
        {
            CountAtEnds(row, -1);
            if (rules.Counts(row))
            {
                _weights!.Expire(row);
            }
        }
    }

    private IEnumerable<TimedRow> LookAhead(ArraySegment<TimedRow> rows)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            _weights!.FetchAhead(VertexPair.Of(rows[Math.Min(i + StepsAhead, rows.Count - 1)]));
            yield return rows[i];
        }
    }

    private void CountAtEnds(TimedRow row, int change)
    {
        while (_rowsAtVertex.Count <= Math.Max(row.Source, row.Target))
        {
            _rowsAtVertex.Add(0);
        }

        Span<int> counts = CollectionsMarshal.AsSpan(_rowsAtVertex);
        counts[row.Source] += change;
        counts[row.Target] += change;
    }
}
