using System.Diagnostics;
using System.Text.Json;

namespace Coterie.Tests.Cli;

/// <summary>A server process with the karate club as "club".</summary>
public sealed class ServerFixture : IAsyncLifetime
{
    internal TempFolder Folder { get; } = new();

    internal ServerProcess Server { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Server = await ServerProcess.StartAsync(["--data", Folder["data"]]);
        Assert.Equal(0, (await Server.RunAsync("graphs", "import", "club", Files.Sample("karate.txt"))).ExitCode);
    }

    public ValueTask DisposeAsync()
    {
        Server.Dispose();
        Folder.Dispose();
        return default;
    }
}

public class CommandLineTests(ServerFixture fixture) : IClassFixture<ServerFixture>
{
    private readonly ServerProcess _server = fixture.Server;
    private readonly TempFolder _folder = fixture.Folder;

    [Fact]
    public async Task A_file_standard_input_and_the_server_give_the_same_answer()
    {
        string[] search = ["--seed", "1", "--method", "rnn", "--format", "json"];
        Outcome fromFile = await Shell.RunAsync(["local", Files.Sample("karate.txt"), .. search]);
        Assert.Equal((8, ""), (fromFile.Json.GetProperty("size").GetInt32(), fromFile.Errors));
        Assert.Equal(
            fromFile,
            await Shell.FinishAsync(Shell.Start(Shell.Coterie, ["local", "-", .. search]), File.ReadAllText(Files.Sample("karate.txt"))));
        Assert.Equal(fromFile, await _server.RunAsync(["local", "club@1", .. search]));
    }

    [Fact]
    public async Task A_batch_is_written_in_each_format_and_exits_1_if_a_search_failed()
    {
        string[] batch = ["local", "club", "--each", _folder.Write(
            "seeds.txt", "\uFEFF12\r\n\r\nnobody\r\n5\t11"), "--method", "rnn", "--alpha", "9/10"];
        Outcome table = await _server.RunAsync(batch);
        Assert.Equal(1, table.ExitCode);
        Assert.StartsWith("error: 1 of 3 searches failed.", table.Errors);
        Assert.Matches(@"^5, 11 +complete +3 +1 +[\d.]+ +1, 5, 11$", table.Lines[3]);

        Assert.Equal(3, JsonElement.Parse((await _server.RunAsync([.. batch, "--format", "json"])).Output).GetArrayLength());
        Assert.Equal(3, (await _server.RunAsync([.. batch, "--format", "jsonl"])).Lines.Length);
        await _server.RunAsync([.. batch, "-o", _folder["out.csv"]]);
        Assert.Equal(
            ["search,seeds,vertex,status", "1,12,1,complete", "1,12,12,complete", "2,nobody,,error"],
            File.ReadLines(_folder["out.csv"]).Take(4).Select(line => string.Join(',', line.Split(',')[..4])));
    }

    [Theory]
    [InlineData("local missing.txt --seed 1", "no file called 'missing.txt'")]
    [InlineData("local data/missing.txt --seed 1", "'data/missing.txt' does not exist")]
    [InlineData("local club --seed 99", "no vertex '99'; the nearest names are")]
    [InlineData("local club --seed 1 --method rnn --alpha 2", "--alpha must be a number above 0 and below 1, not 2.")]
    [InlineData("local club --seed 1 --method rnn --size 3", "does not take --size, which is for auto, alpha-beta")]
    [InlineData("local club --sed 1", "'--sed' is not an option here")]
    [InlineData("local club", "--seed")]
    [InlineData("local club --seed 1 --format xml", "--format must be one of")]
    [InlineData("local club --seed 1 -o no/such/folder.csv", "its folder does not exist")]
    [InlineData("local club@7 --seed 1", "no version 7")]
    [InlineData("graphs import club BROKEN", "line 2 of broken.txt")]
    [InlineData("info BROKEN -o BROKEN", "is also an input")]
    [InlineData("graphs delete nothing", "no graph called 'nothing'")]
    public async Task Bad_input_gets_one_sentence_and_exit_code_2(string command, string message)
    {
        Outcome outcome = await _server.RunAsync(
            [.. command.Split(' ').Select(word => word == "BROKEN" ? _folder.Write("broken.txt", "1 2\n3\n") : word)]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Matches(@"\Aerror: [^\n]+\.\n\z", outcome.Errors);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public async Task A_failed_command_leaves_the_output_file_as_it_was()
    {
        using TempFolder folder = new();
        Assert.Equal(2, (await _server.RunAsync("local", "club", "--seed", "99", "-o", folder.Write("kept.json", "precious"))).ExitCode);
        Assert.Equal("precious", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public async Task Names_stay_text_in_a_terminal_a_spreadsheet_and_an_export()
    {
        string file = _folder.Write("odd.csv", "source,target\n@alice,\u001b[2J\n@alice,-5\n");
        await _server.RunAsync("graphs", "import", "odd", file);
        string[] search = ["local", "odd", "--seed", "@alice", "--method", "l-shell"];
        Assert.Contains(@"-5, \u001b[2J, @alice", (await _server.RunAsync(search)).Output);
        Assert.StartsWith("1,'@alice,-5,complete", (await _server.RunAsync([.. search, "--format", "csv"])).Lines[1]);
        await _server.RunAsync("graphs", "export", "odd", "-o", _folder["back.gml.gz"]);
        Assert.Equal(PlainGraph.Load(file).Summary, PlainGraph.Load(_folder["back.gml.gz"]).Summary);
        Assert.Matches(@"(?m)^odd +1 +3 +2 +no", (await _server.RunAsync("graphs", "list")).Output);
    }

    [Fact]
    public async Task Ctrl_C_exits_130_and_a_closed_pipe_ends_a_batch()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "There are no POSIX signals.");
        string[] batch =
            ["local", "club", "--each", _folder.Write(
                "many.txt", string.Concat(Enumerable.Repeat("1\n", 200_000))), "--runs", "300", "--server", _server.Url];
        Process interrupted = Shell.Start("env", ["--default-signal=INT", Shell.Coterie, .. batch]);
        await interrupted.StandardOutput.ReadLineAsync();
        await Shell.SignalAsync(interrupted, "INT");
        Assert.Equal(130, (await Shell.FinishAsync(interrupted)).ExitCode);

        using Process piped = Shell.Start(Shell.Coterie, batch);
        await piped.StandardOutput.ReadLineAsync();
        piped.StandardOutput.Close();
        await piped.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(60));
        Assert.Equal((0, ""), (piped.ExitCode, await piped.StandardError.ReadToEndAsync()));
    }
}
