using System.Diagnostics;
using System.Net;
using System.Text.Json;

namespace Coterie.Tests.Cli;

public class ServeTests
{
    [Fact]
    public async Task A_private_server_has_its_own_key_and_store_and_ends_with_its_input()
    {
        using TempFolder folder = new();
        Process server = Shell.Start(
            Shell.Coterie, ["serve", "--private"], ("COTERIE_DATA", folder["data"]), ("COTERIE_READ_KEY", "other"));
        JsonElement announced = JsonElement.Parse((await server.StandardOutput.ReadLineAsync())!);
        using HttpClient http = new() { BaseAddress = new(announced.GetProperty("url").ToString()) };
        Assert.True(http.BaseAddress.IsLoopback);
        http.DefaultRequestHeaders.Authorization = new("Bearer", "other");
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync("/v1/graphs")).StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", announced.GetProperty("key").ToString());
        Assert.Equal(HttpStatusCode.Created, (await http.PutAsync("/v1/graphs/g", new StringContent("1 2"))).StatusCode);
        Assert.Equal(0, (await Shell.FinishAsync(server)).ExitCode);
        Assert.False(Directory.Exists(folder["data"]));
        Assert.Contains("cannot go with --data", (await Shell.RunAsync("serve", "--private", "--data", folder["data"])).Errors);
    }

    [Fact]
    public async Task After_kill_9_every_acknowledged_graph_is_whole_and_no_other_is_half_there()
    {
        using TempFolder folder = new();
        using HttpClient http = new();
        PlainGraph plain = PlainGraph.Planted(20_000, 50, 8, 2);
        string text = plain.ToEdgeList();
        List<string> acknowledged = [];
        for (int round = 0; round < 3; round++)
        {
            using ServerProcess server = await ServerProcess.StartAsync(["--data", folder.Root]);
            JsonElement[] graphs = [.. JsonElement.Parse(await http.GetStringAsync(server.Url + "/v1/graphs")).EnumerateArray()];
            Assert.Superset(acknowledged.ToHashSet(), graphs.Select(graph => graph.GetProperty("name").ToString()).ToHashSet());
            foreach (JsonElement graph in graphs)
            {
                string export = await http.GetStringAsync($"{server.Url}/v1/graphs/{graph.GetProperty("name")}/export?format=edges");
                Assert.Equal(string.Concat(plain.Edges.Select(edge => $"{edge.Source} {edge.Target}\n")), export);
            }

            // The first import to be acknowledged brings the kill, which catches the others at whatever they are doing.
            Task<string>[] imports = [.. Enumerable.Range(0, round < 2 ? 4 : 0).Select(i => ImportAsync(server, $"g{round}-{i}"))];
            await Task.WhenAny(imports.DefaultIfEmpty(Task.FromResult("")));
            server.Kill();
            await ((Task)Task.WhenAll(imports)).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            acknowledged.AddRange(await Task.WhenAll(imports.Where(import => import.IsCompletedSuccessfully)));
        }

        Assert.InRange(acknowledged.Count, 2, 8);

        async Task<string> ImportAsync(ServerProcess server, string name)
        {
            (await http.PutAsync($"{server.Url}/v1/graphs/{name}", new StringContent(text))).EnsureSuccessStatusCode();
            return name;
        }
    }

    [Fact]
    public async Task Settings_come_from_variables_and_keys_guard_the_server()
    {
        using TempFolder folder = new();
        using ServerProcess server = await ServerProcess.StartAsync(
            [],
            ("COTERIE_DATA", folder["data"]),
            ("COTERIE_MAX_NAME", "3"),
            ("COTERIE_API_KEY", "all-key"),
            ("COTERIE_READ_KEY", "read-key"));
        string[] import = ["graphs", "import", "g", folder.Write("g.txt", "abcd e")];
        Assert.Contains("key is missing or wrong", (await server.RunAsync("graphs", "list")).Errors);
        Assert.Equal(0, (await RunAsync("COTERIE_READ_KEY", "read-key", "graphs", "list")).ExitCode);
        Assert.Contains("only reading", (await RunAsync("COTERIE_READ_KEY", "read-key", import)).Errors);
        Assert.Contains("--max-name is 3", (await RunAsync("COTERIE_API_KEY", "all-key", import)).Errors);

        Assert.Contains("Another server", (await Shell.RunAsync("serve", "--data", folder["data"])).Errors);
        Assert.Matches(
            @"\Aerror: Cannot listen on [^\n]+\n\z",
            (await Shell.RunAsync("serve", "--data", folder["other"], "--urls", server.Url)).Errors);
        Assert.Equal(0, await server.StopAsync());
        Assert.DoesNotContain("-key", server.Log);

        Task<Outcome> RunAsync(string variable, string key, params string[] arguments) =>
            Shell.FinishAsync(Shell.Start(Shell.Coterie, arguments, (variable, key), ("COTERIE_SERVER", server.Url)));
    }
}
