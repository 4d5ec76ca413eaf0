using System.Collections.Concurrent;
using Coterie.Engine.Storage;
using Coterie.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.TestingHost;

namespace Coterie.Tests.Grains;

/// <summary>
/// What the .NET client sends, and does not send, to a silo whose calls are counted. Its own calls time out after three
/// seconds.
/// </summary>
public sealed class LargeCallTests : IAsyncLifetime, IIncomingGrainCallFilter, ILoggerProvider, ILogger
{
    private readonly ConcurrentQueue<string> _calls = [];
    private readonly ConcurrentQueue<string> _log = [];
    private readonly WatchedStorage _storage = new();
    private Cluster _cluster = null!;
    private bool _isEarlierRelease;

    public async ValueTask InitializeAsync()
    {
        InProcessTestClusterBuilder builder = new(1);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders().AddProvider(this));
        builder.ConfigureClient(client =>
            client.Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(3)));
        builder.ConfigureSilo((_, silo) => silo.AddCoterieEngine(new() { MaxEdit = 5000, RequestMemory = 16 << 20 })
            .Services.AddSingleton<IRecordStore>(_storage).AddSingleton<IIncomingGrainCallFilter>(this));
        InProcessTestCluster silos = builder.Build();
        await silos.DeployAsync();
        _cluster = new(silos, _storage, ownsStorage: true);
        await _cluster.ImportAsync("g", "a b");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_edit_that_outlasts_the_time_out_is_sent_once_and_its_failure_is_logged(bool fails)
    {
        TaskCompletionSource storeAnswers = new();
        _storage.AroundChange = key => key.Contains("/bundle/") ? storeAnswers.Task : Task.CompletedTask;
        Task<Graph> edit = _cluster.Client.EditAsync("g", Adding(1));
        await Eventually.HoldsAsync(() => Count("WatchEditAsync") > 0 || Count("EditAsync") > 1, "the call has timed out");
        if (fails)
        {
            storeAnswers.SetException(new IOException("The disk broke."));
            Assert.Equal(ErrorCodes.Unavailable, (await Assert.ThrowsAsync<CoterieException>(() => edit)).Code);
            Assert.Contains(_log, line => line.StartsWith("An edit of g was not made", StringComparison.Ordinal));
        }
        else
        {
            storeAnswers.SetResult();
            Assert.Equal(2, (await edit).Info.Version);
        }

        Assert.Equal(1, Count("EditAsync"));
    }

    [Fact]
    public async Task What_would_be_refused_is_not_sent()
    {
        GraphEdit longNames = new() { AddVertices = [.. Enumerable.Range(0, 1000).Select(i => $"{i}".PadRight(4000, 'x'))] };
        Assert.Contains(
            "--max-edit", (await Assert.ThrowsAsync<CoterieException>(() => _cluster.Client.EditAsync("g", Adding(5001)))).Message);
        Assert.Contains(
            "--request-memory", (await Assert.ThrowsAsync<CoterieException>(() => _cluster.Client.EditAsync("g", longNames))).Message);
        Graph graph = await _cluster.Client.GetGraphAsync("g");
        string[] seeds = [.. Enumerable.Repeat("a", 1_000_000)];
        Assert.Contains("--max-seeds", (await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync(seeds))).Message);
        Assert.Equal((0, 0), (Count("EditAsync"), Count("SearchAsync")));

        string[][] queries = [["a"], ["b"], seeds, ["a"]];
        SearchOutcome[] outcomes = await graph.FindCommunitiesAsync(queries).ToArrayAsync();
        Assert.Equal([null, null, ErrorCodes.LimitExceeded, null], outcomes.Select(outcome => outcome.Error?.Code));
    }

    [Fact]
    public async Task A_silo_that_does_not_know_announcements_still_gets_the_edit()
    {
        _isEarlierRelease = true;
        Assert.Equal(5002, (await _cluster.Client.EditAsync("g", Adding(5000))).Info.Vertices);
        Assert.Equal(1, Count("AnnounceEditAsync"));
    }

    Task IIncomingGrainCallFilter.Invoke(IIncomingGrainCallContext context)
    {
        _calls.Enqueue(context.MethodName);
        return _isEarlierRelease && context.MethodName == "AnnounceEditAsync" ? throw new TypeLoadException() : context.Invoke();
    }

    public ValueTask DisposeAsync() => _cluster.DisposeAsync();

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue(formatter(state, exception));

    void IDisposable.Dispose()
    {
    }

    private static GraphEdit Adding(int vertices) => new() { AddVertices = [.. Enumerable.Range(0, vertices).Select(i => $"{i}")] };

    private int Count(string method) => _calls.Count(call => call == method);
}
