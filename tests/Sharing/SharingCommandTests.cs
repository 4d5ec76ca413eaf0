namespace Coterie.Tests.Sharing;

public class SharingCommandTests
{
    [Fact]
    public async Task The_commands_page_delete_and_show_rules_keys_and_usage()
    {
        await using SharedServer shared = await SharedServer.StartAsync([new("team", KeyRole.Read, ["*"])]);
        await shared.Admin.ImportTextAsync("other", "a b");
        for (int version = 1; version <= 4; version++)
        {
            Graph graph = await shared.Admin.ImportTextAsync("g", "a b");
            await (await graph.StartJobAsync(new Louvain { Label = version < 4 ? "old" : "new\e[2J" })).WaitAsync();
        }

        Assert.Contains("More follow with --after g", (await RunAsync("graphs list --limit 1")).Errors);
        Assert.Contains("Deleted 3 jobs.", (await RunAsync("jobs delete --label old")).Errors);
        Assert.Matches(@"succeeded +\S+B +COTERIE_API_KEY +new\\u001b\[2J$", (await RunAsync("jobs list --graph g")).Lines[1]);
        await RunAsync("graphs delete g --version 3");
        await RunAsync("graphs delete g --before 2");
        Assert.Equal([2, 4], (await shared.Admin.ListVersionsAsync("g")).Select(graph => graph.Version));

        await RunAsync("graphs retention g --keep-versions 5");
        Assert.Matches(@"(?s)versions +5\n.*results for +30d", (await RunAsync("graphs retention g --keep-results-for 30d")).Output);
        await RunAsync("graphs retention g --clear");
        Assert.Equal(new Retention(), await shared.Admin.GetRetentionAsync("g"));
        Assert.Matches(@"COTERIE_API_KEY +admin +\*", (await RunAsync("keys show")).Output);
        Assert.Matches(@"COTERIE_API_KEY +[\d.]+K?B", (await RunAsync("keys usage")).Output);

        async Task<Outcome> RunAsync(string line)
        {
            (string, string)[] variables = [("COTERIE_SERVER", shared.Server.Urls[0]), ("COTERIE_API_KEY", SharedServer.FullKey)];
            Outcome outcome = await Shell.FinishAsync(Shell.Start(Shell.Coterie, line.Split(' '), variables));
            Assert.True(outcome.ExitCode == 0, outcome.Errors);
            return outcome;
        }
    }
}
