namespace Coterie.Tests.Cli;

public class TableCommandTests
{
    [Fact]
    public async Task Vertices_members_and_communities_are_listed_a_page_at_a_time()
    {
        using TempFolder folder = new();
        using ServerProcess server = await ServerProcess.StartAsync(["--data", folder["data"]]);
        string edges = folder.Write("t.txt", "Zoé b 3\nb c 1\nZoé c 1\nd e 1\ne f 1\nd f 1\nc d 1");
        await server.RunAsync("graphs", "import", "t", edges, "--attributes", folder.Write("a.csv", "name,kind\nZoé,shop\nb,\u001b[2J\n"));
        Assert.Equal(
            ["vertex  degree  weight  kind  links", "Zoé     2       4       shop  b (3), c (1)", "1 of 1"],
            (await server.RunAsync("graphs", "vertices", "t", "--text", "OE", "--details", "--limit", "1")).Lines);

        string job = (await server.RunAsync("detect", "t", "--method", "leiden", "--detach", "--format", "json")).Json
            .GetProperty("id").ToString();
        await server.RunAsync("jobs", "result", job, "--wait");
        Outcome member = await server.RunAsync("jobs", "vertices", job, "--community", "0", "--vertex", "b", "--vertex", "e");
        Assert.StartsWith("2     b       2       4       1      4       0        0", member.Lines[1]);
        Assert.DoesNotContain('\u001b', member.Output);
        Outcome lightest = await server.RunAsync("jobs", "communities", job, "--sort", "inside", "--limit", "1");
        Assert.Equal(("d, e, f", "1 of 2"), (lightest.Lines[1][^7..], lightest.Lines[2]));
    }
}
