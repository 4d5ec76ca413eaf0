using System.Diagnostics.Metrics;
using Coterie.Engine.Budget;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Engine;

public sealed class MemoryBudgetTests : IDisposable
{
    private const long Megabyte = 1 << 20;

    private static readonly AdmissionPolicy Patient = new(Allowance: 1000, TimeSpan.FromHours(1));

    private readonly ServiceProvider _services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly MemoryBudget _budget;

    public MemoryBudgetTests() =>
        _budget = new(new() { RequestMemory = 100 * Megabyte }, new(_services.GetRequiredService<IMeterFactory>().Create("test")));

    [Theory]
    [InlineData(768, 128, 480, 256, 131_072, 8, 192)]
    [InlineData(16 << 10, 512, 4096, 7680, 1_000_000, 64, 1024)]
    public void The_defaults_follow_the_memory_of_the_process(
        long memory, long cache, long jobs, long requests, int edit, long line, long attributes)
    {
        EngineSettings settings = new() { ProcessMemory = memory * Megabyte };
        Assert.Equal(
            (cache, jobs, requests, edit, line, attributes),
            (settings.CacheSize / Megabyte, settings.JobMemory / Megabyte, settings.RequestMemory / Megabyte,
                settings.MaxEdit, settings.MaxLine / Megabyte, settings.MaxAttributes / Megabyte));
    }

    [Fact]
    public async Task A_job_alone_borrows_what_requests_leave_free_and_gives_it_back()
    {
        EngineSettings settings = new() { ProcessMemory = 768 * Megabyte };
        MemoryBudget requests = new(settings, new(meter: null));
        JobMemoryLedger jobs = new(settings, requests);
        Guid large = Guid.NewGuid();
        Guid small = Guid.NewGuid();
        Reservation request = requests.Open("The request", Patient);
        await request.GrowAsync(100 * Megabyte);
        Assert.Contains("requests are using", Assert.Throws<CoterieException>(() => jobs.Reserve(large, 480 * Megabyte)).Message);

        request.Dispose();
        jobs.Reserve(small, 10 * Megabyte);
        Assert.Contains("others hold 10MB", Assert.Throws<CoterieException>(() => jobs.Reserve(large, 190 * Megabyte)).Message);
        Assert.Equal(0, requests.Reserved);

        jobs.Release(small);
        jobs.Reserve(large, 480 * Megabyte);
        using Reservation next = requests.Open("The request", Patient);
        await next.GrowAsync(60 * Megabyte);
        Task growing = next.GrowAsync(40 * Megabyte).AsTask();
        Assert.Equal(1, requests.Waiting);
        jobs.Release(large);
        await growing;
    }

    [Fact]
    public async Task Large_work_waits_in_order_and_small_work_passes_it()
    {
        Reservation running = Open();
        using Reservation large = Open();
        using Reservation medium = Open();
        using Reservation small = Open();
        await running.GrowAsync(60 * Megabyte);
        Task[] waiting = [large.GrowAsync(70 * Megabyte).AsTask(), medium.GrowAsync(10 * Megabyte).AsTask()];
        Assert.True(small.GrowAsync(1000).AsTask().IsCompletedSuccessfully);
        Assert.Equal(2, _budget.Waiting);
        running.Dispose();
        await Task.WhenAll(waiting);
        Assert.InRange(_budget.Reserved, 80 * Megabyte, 81 * Megabyte);
    }

    [Fact]
    public async Task Of_two_that_would_wait_for_each_other_the_younger_is_refused()
    {
        Reservation older = Open();
        Reservation younger = Open();
        await older.GrowAsync(40 * Megabyte);
        await younger.GrowAsync(40 * Megabyte);
        Task refused = younger.GrowAsync(30 * Megabyte).AsTask();
        Task granted = older.GrowAsync(30 * Megabyte).AsTask();
        Assert.Equal(ErrorCodes.Busy, (await Assert.ThrowsAsync<CoterieException>(() => refused)).Code);
        younger.Dispose();
        await granted;
        older.Dispose();
        Assert.Equal(0, _budget.Reserved);
    }

    [Fact]
    public async Task What_can_never_fit_is_over_the_limit_and_what_does_not_fit_now_is_busy()
    {
        using Reservation running = Open();
        using Reservation impatient = _budget.Open("The search", AdmissionPolicy.Search);
        await running.GrowAsync(80 * Megabyte);
        CoterieException never = await Assert.ThrowsAsync<CoterieException>(() => running.GrowAsync(8 * Megabyte).AsTask());
        CoterieException notNow = await Assert.ThrowsAsync<CoterieException>(() => impatient.GrowAsync(21 * Megabyte).AsTask());
        Assert.Equal((ErrorCodes.LimitExceeded, ErrorCodes.Busy), (never.Code, notNow.Code));
        Assert.All([never.Message, notNow.Message], message => Assert.Contains("--request-memory of 100MB", message));
    }

    public void Dispose() => _services.Dispose();

    private Reservation Open() => _budget.Open("The work", Patient);
}
