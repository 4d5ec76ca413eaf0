using Coterie.Contracts.Calls;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Storage;

namespace Coterie.Engine.Sharding;

/// <summary>
/// Fetches rows of one column from one other silo. A call costs as much as some hundred rows, so only one is under way,
/// and what all searches ask for meanwhile goes into the next.
/// </summary>
/// <param name="fallback">Reads the rows here, while the other silo does not answer.</param>
internal sealed class PeerLine(Guid write, IShardHolder peer, IShardHolder fallback, TimeProvider time)
{
    private const int MostRowsPerCall = 1 << 16;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(5);

    private readonly Queue<Order> _waiting = [];
    private bool _isBusy;
    private DateTimeOffset _avoidedUntil;

    public Task<ReadOnlyMemory<byte>[]> FetchAsync(List<RowPlace> places)
    {
        Order order = new(places);
        lock (_waiting)
        {
            _waiting.Enqueue(order);
            if (!_isBusy)
            {
                ScheduleCall();
            }
        }

        return order.Rows.Task;
    }

    /// <summary>Last in the pool's queue, the call waits for the searches that are ready to run, and takes in their orders.</summary>
    private void ScheduleCall() =>
        _isBusy = _waiting.Count > 0 && ThreadPool.UnsafeQueueUserWorkItem(static line => line.ServeAsync().Forget(), this, false);

    private async Task ServeAsync()
    {
        List<Order> orders = TakeOrders();
        try
        {
            await FillAsync(orders);
        }
        catch (Exception error)
        {
            orders.ForEach(order => order.Rows.TrySetException(error));
        }

        lock (_waiting)
        {
            ScheduleCall();
        }
    }

    private List<Order> TakeOrders()
    {
        List<Order> orders = [];
        lock (_waiting)
        {
            for (int rows = 0; rows < MostRowsPerCall && _waiting.TryDequeue(out Order? order); rows += order.Places.Count)
            {
                orders.Add(order);
            }
        }

        return orders;
    }

    private async Task FillAsync(List<Order> orders)
    {
        List<int> places = new(2 * orders.Sum(order => order.Places.Count));
        orders.ForEach(order => order.Places.ForEach(place => places.AddRange(place.Block, place.Row)));
        Block reply = default;
        int next = 0;
        int done = 0;
        foreach (Order order in orders)
        {
            ReadOnlyMemory<byte>[] rows = new ReadOnlyMemory<byte>[order.Places.Count];
            for (int i = 0; i < rows.Length; i++, done++)
            {
                if (done == 0 || next == reply.Count)
                {
                    reply = await CallAsync([.. places.Skip(2 * done).Take(2 * MostRowsPerCall)]);
                    next = 0;
                }

                rows[i] = reply[next++];
            }

            order.Rows.SetResult(rows);
        }
    }

    private async Task<Block> CallAsync(int[] places)
    {
        if (time.GetUtcNow() >= _avoidedUntil)
        {
            Task<Block> call = peer.ReadRowsAsync(write, places);
            try
            {
                return await call.WaitAsync(Patience, time);
            }
            catch (Exception error) when (error is TimeoutException || TransientException.Covers(error))
            {
                call.Forget();
                _avoidedUntil = time.GetUtcNow() + PauseAfterFailure;
            }
        }

        return await fallback.ReadRowsAsync(write, places);
    }

    private sealed record Order(List<RowPlace> Places)
    {
        public TaskCompletionSource<ReadOnlyMemory<byte>[]> Rows { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
