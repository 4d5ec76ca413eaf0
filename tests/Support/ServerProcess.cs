using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Coterie.Tests.Support;

/// <summary><c>coterie serve</c> on a free loopback port.</summary>
internal sealed partial class ServerProcess(Process process) : IDisposable
{
    private readonly ServerLog _log = new("server");

    public string Url { get; private set; } = "";

    public Process Process => process;

    public string Log => _log.Text;

    public static Task<ServerProcess> StartAsync(
        string[] arguments, params (string, string)[] variables) => StartUnderAsync([], arguments, variables);

    /// <param name="wrapper">A command that becomes the server, such as nsenter with its arguments.</param>
    public static async Task<ServerProcess> StartUnderAsync(string[] wrapper, string[] arguments, params (string, string)[] variables)
    {
        string[] urls = arguments.Any(word => word.StartsWith("--urls", StringComparison.Ordinal)) ? [] : ["--urls", "http://127.0.0.1:0"];
        string[] command = [.. wrapper, Shell.Coterie, "serve", .. urls, .. arguments];
        ServerProcess server = new(Shell.Start(command[0], command[1..], variables));
        server.Process.ErrorDataReceived += (_, line) => server._log.Add(line.Data);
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

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await Shell.SignalAsync(process, "TERM");
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return process.ExitCode;
    }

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
