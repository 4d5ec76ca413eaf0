namespace Coterie.Tests.Cli;

public class EditCommandTests
{
    [Fact]
    public async Task Files_make_one_version_and_the_versions_before_stay_in_use()
    {
        using TempFolder folder = new();
        using ServerProcess server = await ServerProcess.StartAsync(["--data", folder["data"]]);
        await server.RunAsync("graphs", "import", "t", folder.Write("t.txt", "a b\nb c\na c\nd e\ne f\nd f\nc d\nz a"));
        string job = (await server.RunAsync("detect", "t", "--detach", "--format", "json")).Json.GetProperty("id").ToString();
        Outcome edit = await server.RunAsync(
            "graphs", "edit", "t", "--add", folder.Write("add.csv", "source,target,weight\nf,g,1\ne,g,0.5\ng,e,1.5"),
            "--remove", folder.Write("remove.txt", "d c\na f"), "--remove-vertices", folder.Write("gone.txt", "z"));
        Assert.Contains("Merged 1 repeated edge", edit.Errors);
        Assert.Contains("no edge to remove for 1 pair", edit.Output);
        Assert.Equal(
            "a b 1\na c 1\nb c 1\nd e 1\nd f 1\ne f 1\ne g 2\nf g 1\n",
            (await server.RunAsync("graphs", "export", "t", "--format", "edges")).Output);
        Assert.Equal(
            "vertex,community\nd,1\ne,1\nf,1\ng,1\na,0\nb,0\nc,0\n",
            (await server.RunAsync("detect", "t", "--from", job, "--format", "csv")).Output);
        Assert.Contains("z,0", (await server.RunAsync("detect", "t@1", "--format", "csv")).Output);
        Assert.Equal(0, (await server.RunAsync("local", "t@1", "--seed", "z")).ExitCode);

        Assert.Contains("no longer the latest", (await server.RunAsync("graphs", "edit", "t@1", "--add", folder["t.txt"])).Errors);
        Assert.Contains(
            "--max-edit of 2", (await server.RunAsync("graphs", "edit", "t", "--add", folder["t.txt"], "--max-edit", "2")).Errors);
        Outcome bad = await server.RunAsync(
            "graphs", "edit", "t", "--remove", folder["t.txt"], "--add", folder.Write("bad.txt", "a b 1\nb c NaN"));
        Assert.True(bad.ExitCode == 2 && bad.Errors.Contains("line 2 of bad.txt"), bad.Errors);
        Assert.Equal(2, (await server.RunAsync("graphs", "versions", "t", "--format", "json")).Json.GetArrayLength());
    }
}
