using System.CommandLine;
using Coterie.Cli;
using Coterie.Cli.Terminal;

namespace Coterie.Tests.Cli;

/// <summary>Mistakes that show before a file is read or a server is asked, so the commands run in this process.</summary>
public class UsageTests
{
    [Theory]
    [InlineData("detct g", "try detect, or see 'coterie --help'.")]
    [InlineData("version", "try --version,")]
    [InlineData("generate lfr", "'lfr' is not one of agm, birth-death, configuration, nested, payments, planted, regular, rmat; see")]
    [InlineData("graphs", "Choose one of list, import,")]
    [InlineData("local g --sed 1", "'--sed' is not an option here; try --seed,")]
    [InlineData("local --seeds=1 g", "try --seed,")]
    [InlineData("local g -seed 1", "try --seed,")]
    [InlineData("detect g --seed 42", "try --random-seed,")]
    [InlineData("convert in.txt --unweigted", "try --unweighted,")]
    [InlineData("convert in.txt -o out.gml", "'-o' is not an option here; see")]
    [InlineData("local g 1", "'1' is not expected here; see")]
    [InlineData("local --seed 1", "GRAPH is missing")]
    [InlineData("local g --seed", "--seed needs a value")]
    [InlineData("detect g -o --descibe", "-o needs a value; if '--descibe' is that value")]
    [InlineData("local g --seed --method rnn", "--seed needs a value")]
    [InlineData("jobs delete", "ID is missing")]
    [InlineData("detect g --method", "--method needs a value")]
    [InlineData("detect g --method leiden --method louvain", "--method can be given only once")]
    [InlineData("evaluate found.csv", "--truth is missing")]
    [InlineData("evaluate found.csv --truth t --truth-format rows", "must be one of pairs, groups, named-groups")]
    [InlineData("local g --seed 1 --method Leiden", "belongs to 'coterie detect'")]
    [InlineData("detect g --method rnn", "belongs to 'coterie local'")]
    [InlineData("detect ./g --within 7a832241b32e2ba6:0", "--within needs a graph on a server")]
    [InlineData("detect ./g --from 7a83", "'7a83' is neither a file nor the id of a job")]
    [InlineData("compare found.csv", "B is missing")]
    [InlineData("detect ./g --from 7a832241b32e2ba6", "--from needs a graph on a server")]
    [InlineData("detect ./g -o g.html", "use --plot")]
    [InlineData("detect ./g -o g.xlsx", "is none of table, json,")]
    [InlineData("graphs delete club@1", "without a version")]
    public async Task A_mistake_is_named_with_its_remedy(string line, string message)
    {
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() =>
            Parse(line).InvokeAsync(new() { EnableDefaultExceptionHandler = false }));
        Assert.Equal(ExitCodes.BadInput, ExitCodes.For(error));
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("local g --seed -x --seed=--y --seed @z")]
    [InlineData("convert - -")]
    [InlineData("info -- --odd.txt")]
    public void A_name_may_look_like_a_flag_where_that_is_clear(string line) => Assert.Empty(Parse(line).Errors);

    [Fact]
    public void Help_is_also_a_word_and_leaves_most_of_a_terminal_for_the_descriptions()
    {
        using StringWriter help = new();
        Assert.Equal(0, Parse("help detect").Invoke(new() { Output = help }));
        Assert.Matches(@"(?m)^  --from <JOB\|FILE> {2,17}auto, infomap, leiden", help.ToString());
    }

    private static ParseResult Parse(string line) => Usage.Parse(Program.CreateCommands(), line.Split(' '));
}
