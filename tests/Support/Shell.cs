using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Coterie.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => ExitCode == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException($"Exit {ExitCode}: {Errors}");

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>Runs the built <c>coterie</c> as a process, with none of the caller's COTERIE_ variables.</summary>
internal static class Shell
{
    public static string Coterie { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "coterie.exe" : "coterie");

    public static Process Start(string program, IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        ProcessStartInfo start = new(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(name => name.StartsWith("COTERIE_", StringComparison.Ordinal)).ToList().ForEach(name => start.Environment.Remove(name));
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "..", "..", ".."));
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
            (Task<string> output, Task<string> errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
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

/// <summary><c>coterie serve</c> on a free loopback port.</summary>
internal sealed partial class ServerProcess(Process process) : IDisposable
{
    private readonly ConcurrentQueue<string> _log = [];

    public string Url { get; private set; } = "";

    public Process Process => process;

    public string Log => string.Join('\n', _log);

    public static async Task<ServerProcess> StartAsync(string[] arguments, params (string, string)[] variables)
    {
        ServerProcess server = new(Shell.Start(Shell.Coterie, ["serve", .. arguments.Contains("--urls") ? [] : new[] { "--urls", "http://127.0.0.1:0" }, .. arguments], variables));
        server.Process.ErrorDataReceived += (_, line) => server._log.Enqueue(line.Data ?? "");
        server.Process.BeginErrorReadLine();
        try
        {
            await Eventually.HoldsAsync(() => Listening().IsMatch(server.Log) || server.Process.HasExited, "the server listens");
            Assert.False(server.Process.HasExited, server.Log);
            server.Url = Listening().Match(server.Log).Groups[1].Value;
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public Task<Outcome> RunAsync(params string[] arguments) => Shell.RunAsync([.. arguments, "--server", Url]);

    /// <summary>As kill -9 does.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    [GeneratedRegex(@"listening on (\S+)")]
    private static partial Regex Listening();
}
