using Coterie.Engine.Budget;

namespace Coterie.Engine.InProcess;

/// <summary>Runs one stateful part as a grain would: one thing at a time, with calls that interleave only where they await.</summary>
internal abstract class Actor(CancellationToken closed)
{
    private readonly TaskScheduler _scheduler = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;

    /// <summary>Ends the part's background work. It may be called after the engine has closed.</summary>
    public Task CloseAsync() => Schedule(OnCloseAsync).Unwrap();

    protected abstract Task OnCloseAsync();

    protected Task CallAsync(Func<Task> call) => closed.IsCancellationRequested ? Task.FromException(Closed()) : Schedule(call).Unwrap();

    protected Task<T> CallAsync<T>(Func<Task<T>> call) =>
        closed.IsCancellationRequested ? Task.FromException<T>(Closed()) : Schedule(call).Unwrap();

    private static ObjectDisposedException Closed() => new("CoterieEngine");

    private Task<TTask> Schedule<TTask>(Func<TTask> call) => Task.Factory.StartNew(
        () =>
        {
            // What the part does is not charged to the memory of whoever calls it.
            Reservation.Current = null;
            return call();
        },
        CancellationToken.None,
        TaskCreationOptions.DenyChildAttach,
        _scheduler);
}
