using System.Text.RegularExpressions;

namespace Coterie.Tests.Release;

/// <summary>Runs the manual's examples: each page's blocks marked sh, in order, in an empty folder with the samples.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
        [.. Directory.GetFiles(Files.Root, "*.md"), .. Directory.GetFiles(Path.Combine(Files.Root, "docs"), "*.md")];

    public static TheoryData<string> PagesWithExamples =>
        [.. Pages.Where(page => Example().IsMatch(File.ReadAllText(page))).Select(page => Path.GetRelativePath(Files.Root, page))];

    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public async Task The_examples_run(string page)
    {
        using TempFolder folder = new();
        Directory.CreateSymbolicLink(folder["samples"], Files.Sample(""));
        string address = $"localhost:{Shell.FreePort()}";
        string script = string.Concat(
            Example().Matches(File.ReadAllText(Path.Combine(Files.Root, page))).Select(block => block.Groups[1].Value));
        bool needsServer = NeedsServer().IsMatch(script);
        using ServerProcess? server = needsServer
            ? await ServerProcess.StartAsync(["--data", folder["data"], "--urls", $"http://{address}"])
            : null;

        // The server above stands in for one that an example starts, and an answer with an error must fail curl.
        script = "curl() { command curl --silent --fail-with-body \"$@\"; }\n"
            + StartsServer().Replace(script, "").Replace("localhost:7311", address);
        Outcome outcome = await Shell.FinishAsync(
            Shell.Start(
                "bash",
                ["-euxo", "pipefail", "-c", $"cd '{folder.Root}'\n{script}"],
                Shell.PathWithCoterie,
                ("COTERIE_SERVER", $"http://{address}")));
        Assert.True(outcome.ExitCode == 0, outcome.Errors + outcome.Output);
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Pages
        from link in Link().Matches(File.ReadAllText(page))
        let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
        where !Path.Exists(target) || (link.Groups[2].Success && !AnchorsOf(target).Contains(link.Groups[2].Value))
        select $"{Path.GetFileName(page)}: {link.Value}");

    private static IEnumerable<string> AnchorsOf(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select string.Concat(
            line.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"^coterie serve\b.*$", RegexOptions.Multiline)]
    private static partial Regex StartsServer();

    [GeneratedRegex("coterie (serve|graphs|jobs)|localhost:7311|--import")]
    private static partial Regex NeedsServer();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
