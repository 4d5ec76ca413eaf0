using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.Extensions.Logging;
using Xunit.v3;

[assembly: AttachServerLogs]

namespace Coterie.Tests.Support;

/// <summary>The log of one server, in this process or in another. It is printed only with a test that fails.</summary>
internal sealed class ServerLog : ILoggerProvider, ILogger
{
    // The tests of a class run one after another, and may share a server.
    private static readonly ConcurrentDictionary<string, ConcurrentQueue<string>> UnreportedByClass = [];
    private static int _servers;

    private readonly ConcurrentQueue<string> _lines = [];
    private readonly ConcurrentQueue<string> _unreported = UnreportedOfClass();
    private readonly string _name;

    public ServerLog(string kind) => _name = $"{kind} {Interlocked.Increment(ref _servers)}";

    public string Text => string.Join('\n', _lines);

    /// <summary>Takes the lines that the servers of the current test's class have written since the last call.</summary>
    public static IEnumerable<string> TakeUnreported()
    {
        ConcurrentQueue<string> lines = UnreportedOfClass();
        while (lines.TryDequeue(out string? line))
        {
            yield return line;
        }
    }

    public void Add(string? line)
    {
        if (line is not null)
        {
            _lines.Enqueue(line);
            _unreported.Enqueue($"[{_name}] {line}");
        }
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Add($"{logLevel}: {formatter(state, exception)} {exception}".TrimEnd());

    // The lines must outlast the server, which disposes of its log when it stops.
    void IDisposable.Dispose()
    {
    }

    private static ConcurrentQueue<string> UnreportedOfClass() =>
        UnreportedByClass.GetOrAdd(TestContext.Current.TestClass?.UniqueID ?? "", _ => []);
}

/// <summary>Makes the servers' last lines a test's output, which the runner prints only if the test has failed.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class AttachServerLogsAttribute : BeforeAfterTestAttribute
{
    private const int MostLines = 300;

    public override void After(MethodInfo methodUnderTest, IXunitTest test)
    {
        foreach (string line in ServerLog.TakeUnreported().TakeLast(MostLines))
        {
            TestContext.Current.TestOutputHelper?.WriteLine(line);
        }
    }
}
