using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Help;

/// <summary>Ends each command's help with examples. A command that has others under it shows the first of each.</summary>
internal sealed class Examples(HelpAction usual) : SynchronousCommandLineAction
{
    private static readonly string[] All =
    [
        "local friends.csv --seed Alice",
        "local club --each seeds.txt --method quasi-clique --alpha 0.6 -o found.jsonl",
        "local payments --seed A17 --exclude-where kind=merchant --explain --describe",
        "detect friends.csv",
        "detect club --method leiden --resolution 2 --describe -o groups.csv",
        "detect club --within 7a832241b32e2ba6:0",
        "detect friends.csv --from groups.csv",
        "info friends.csv",
        "convert friends.csv friends.graphml",
        "generate planted --vertices 10000 -o planted.edges --truth planted.truth.tsv",
        "generate agm --groups 20 --probability 0.2..0.6 -o overlapping.edges --truth overlapping.truth.tsv",
        "generate birth-death --steps 100000 --birth 0.8 -o web.edges --history web.csv",
        "generate birth-death --steps 10000 --import web --every 1000",
        "generate configuration friends.csv -o rewired.csv",
        "generate regular --vertices 300 --degree 10 -o regular.edges",
        "generate nested --vertices 100000 -o social.edges --truth circles.tsv --regions regions.tsv",
        "generate rmat --vertices 100000 -o hubs.edges",
        "generate payments -o payments.csv --accounts accounts.csv --truth rings.tsv",
        "evaluate groups.csv --truth planted.truth.tsv",
        "compare monday.csv tuesday.csv",
        "compare 7a832241b32e2ba6 0c5d1f3e9b7a4d28 -o changes.csv",
        "graphs import club friends.csv",
        "graphs list",
        "graphs append payments today.csv --idempotency-key 2026-07-01",
        "graphs edit club --add new.csv --remove old.csv",
        "graphs export club@1 -o club.gexf",
        "graphs attributes import club people.csv --key-column name",
        "graphs attributes export club -o people.csv",
        "graphs vertices payments --where flagged=yes --sort weight --descending",
        "graphs index club",
        "graphs versions club",
        "graphs retention club --keep-versions 10 --keep-results-for 30d",
        "graphs delete club",
        "graphs delete club --version 3",
        "graphs delete club --before 10",
        "jobs list",
        "jobs list --graph club --state failed --newest-first --limit 20",
        "jobs show 7a832241b32e2ba6",
        "jobs result 7a832241b32e2ba6 --wait -o groups.csv",
        "jobs communities 7a832241b32e2ba6 --sort conductance",
        "jobs vertices 7a832241b32e2ba6 --community 0",
        "jobs cancel 7a832241b32e2ba6",
        "jobs label 7a832241b32e2ba6 baseline",
        "jobs delete 7a832241b32e2ba6",
        "jobs delete --graph club --older-than 30d",
        "keys add fraud --keys keys.json --role write --graphs 'fraud-*' --max-stored 10GB",
        "keys list --keys keys.json",
        "keys remove fraud --keys keys.json",
        "keys show",
        "keys usage",
        "serve --data coterie-data",
        "serve --redis localhost:6379 --cache-size 4GB",
        "blocks move --redis localhost:6379 --blocks s3://graphs/coterie",
        "blocks hold --for 2h --redis localhost:6379 --blocks s3://graphs/coterie",
        "blocks sweep --delete --redis localhost:6379 --blocks s3://graphs/coterie",
        "completion bash",
    ];

    public override bool ClearsParseErrors => true;

    public static RootCommand AddTo(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new Examples((HelpAction)help.Action!);
        return root;
    }

    public static IEnumerable<string> Of(Command command) => command.Subcommands.Count > 0
        ? command.Subcommands.SelectMany(sub => Of(sub).Take(1))
        : All.Select(example => "coterie " + example)
            .Where(example => $"{example} ".StartsWith(Usage.PathOf(command) + " ", StringComparison.Ordinal));

    public override int Invoke(ParseResult parseResult)
    {
        int code = usual.Invoke(parseResult);
        IEnumerable<string> lines = Of(parseResult.CommandResult.Command).Prepend("Examples:");
        parseResult.InvocationConfiguration.Output.WriteLine(string.Join("\n  ", lines));
        return code;
    }
}
