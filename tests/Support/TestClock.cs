using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;

namespace Coterie.Tests.Support;

/// <summary>
/// An engine's clock that stands still until a test runs it. Leases then run out, and timers fire, in a few steps instead of minutes.
/// A <see cref="Cluster"/> whose settings have this clock gives it to its client too.
/// </summary>
internal sealed class TestClock : FakeTimeProvider
{
    private static readonly TimeSpan Step = EngineSettings.LeaseTerm / 8;

    private readonly ConcurrentDictionary<string, DateTimeOffset> _leased = [];
    private readonly ConcurrentQueue<TimeSpan> _timers = [];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        ITimer timer = base.CreateTimer(callback, state, dueTime, period);
        _timers.Enqueue(dueTime);
        return timer;
    }

    /// <summary>How many timers have been started with this delay.</summary>
    public int CountTimers(TimeSpan dueTime) => _timers.Count(started => started == dueTime);

    /// <summary>Notes that a graph's owner has given or renewed a lease, no earlier than this.</summary>
    public void NoteLease(string graph, DateTimeOffset time) => _leased.AddOrUpdate(graph, time, (_, last) => last > time ? last : time);

    /// <param name="renewed">
    /// A graph whose reader must renew its lease. The clock stops half a term after each renewal, so that a slow machine cannot make
    /// the next one late. If none comes, the wait fails.
    /// </param>
    public Task RunUntilAsync(Func<Task<bool>> condition, string what, string? renewed = null) => Eventually.HoldsAsync(
        async () =>
        {
            if (await condition())
            {
                return true;
            }

            if (renewed is null || GetUtcNow() - _leased[renewed] < EngineSettings.LeaseTerm / 2)
            {
                Advance(Step);
            }

            return false;
        },
        what);

    public Task RunUntilAsync(Func<bool> condition, string what, string? renewed = null) =>
        RunUntilAsync(() => Task.FromResult(condition()), what, renewed);

    /// <summary>For a call that may wait for a timer, as a job does after any failure.</summary>
    public async Task<T> RunDuringAsync<T>(Task<T> call, string? renewed = null)
    {
        await RunUntilAsync(() => call.IsCompleted, "the call has ended", renewed);
        return await call;
    }
}
