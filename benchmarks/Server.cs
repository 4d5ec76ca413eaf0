using System.Diagnostics;
using System.Text.Json;

namespace Coterie.Benchmarks;

/// <summary><c>coterie serve</c> on a free loopback port, with an empty data folder.</summary>
internal sealed class Server(Process process, string url, string data) : IDisposable
{
    public static HttpClient Http { get; } = new() { Timeout = TimeSpan.FromMinutes(10) };

    public string Url => url;

    public Process Process => process;

    public double Megabytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 / 1e6;
        }
    }

    public static async Task<Server> StartAsync(params string[] settings)
    {
        string data = Bench.Scratch($"data-{Guid.NewGuid():N}");
        Process process = Process.Start(
            new ProcessStartInfo(Bench.Product, ["serve", "--urls", "http://127.0.0.1:0", "--data", data, .. settings]) { RedirectStandardError = true })!;
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (line.Split("listening on ") is [_, var rest] && rest.Split(' ')[0] is var url)
            {
                _ = process.StandardError.BaseStream.CopyToAsync(Stream.Null);
                return new(process, url, data);
            }
        }

        throw new InvalidOperationException("The server did not start.");
    }

    public Task<string> RunAsync(params string[] arguments) => Bench.RunAsync(Bench.Product, [.. arguments, "--server", url]);

    public async Task<JsonElement[]> SilosAsync() =>
        [.. JsonElement.Parse(await Http.GetStringAsync(url + "/v1/cluster")).GetProperty("silos").EnumerateArray()];

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        if (Directory.Exists(data))
        {
            Directory.Delete(data, recursive: true);
        }
    }
}
