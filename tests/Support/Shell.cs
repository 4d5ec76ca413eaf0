using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace Coterie.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json =>
        ExitCode == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException($"Exit {ExitCode}: {Errors}");

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Runs the built <c>coterie</c> as a process, with none of the caller's COTERIE_ variables.</summary>
internal static class Shell
{
    private static int _lastPort = Random.Shared.Next(12_000, 28_000);

    /// <summary>The command that <c>COTERIE_COMMAND</c> names, or else the one that was built with the tests.</summary>
    public static string Coterie { get; } = Environment.GetEnvironmentVariable("COTERIE_COMMAND")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "coterie.exe" : "coterie");

    public static (string, string) PathWithCoterie =>
        ("PATH", $"{Path.GetDirectoryName(Coterie)}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}");

    public static int FreePort()
    {
        // Below the range from which the system hands out ports, so that no connection takes it before the server does.
        while (true)
        {
            using Socket probe = new(SocketType.Stream, ProtocolType.Tcp);
            int port = Interlocked.Increment(ref _lastPort);
            if (Record.Exception(() => probe.Bind(new IPEndPoint(IPAddress.Loopback, port))) is null)
            {
                return port;
            }
        }
    }

    public static Process Start(string program, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        ProcessStartInfo start =
            new(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(name => name.StartsWith("COTERIE_", StringComparison.Ordinal))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(
            Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "..", "..", ".."));
        foreach ((string name, string value) in variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public static Task<Outcome> RunAsync(params string[] arguments) => FinishAsync(Start(Coterie, arguments));

    public static async Task<Outcome> FinishAsync(Process started, string input = "")
    {
        using Process process = started;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
            return new(process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill();
        }
    }

    public static async Task SignalAsync(Process process, string signal) =>
        Assert.Equal(0, (await FinishAsync(Start("sh", ["-c", $"kill -{signal} {process.Id}"]))).ExitCode);
}
