using System.CommandLine;
using Coterie.Cli.Flags;
using Coterie.Cli.Output;
using Coterie.Cli.Tables;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;
using Coterie.Silo.Keys;

namespace Coterie.Cli.Commands;

internal sealed class KeysCommand : Command
{
    public KeysCommand()
        : base("keys", "Manage a file of named keys, or ask a server about yours.")
    {
        AddAdd();
        AddList();
        AddRemove();
        Add(new Command("show", "Show the key with which this command calls the server.")
            .Asking((coterie, _, cancellation) => coterie.GetKeyAsync(cancellation), (output, key) => KeyTables.WriteKeys(output, [key])));
        Add(new Command("usage", "Show what that key has stored, or for an admin what every key has.")
            .Asking((coterie, _, cancellation) => coterie.GetUsageAsync(cancellation), KeyTables.WriteUsage));
    }

    private static Func<ParseResult, string> AddFile(Command command)
    {
        Option<string> file = DeclaredFlag.ForFile("--keys", "The file of keys. [default: COTERIE_KEYS]");
        command.Add(file);
        return parsed => (parsed.GetValue(file) ?? Environment.GetEnvironmentVariable("COTERIE_KEYS")) is { Length: > 0 } path
            ? path
            : throw Usage.Error("Name the file of keys with --keys FILE.");
    }

    private void AddAdd()
    {
        Argument<string> name = new("NAME") { Description = "The key's name, which jobs and the audit log show." };
        Option<string[]> graphs = new("--graphs")
        {
            Description = "The names of its graphs, in which * stands for any text. Repeat it, or use commas. [default: *]",
            HelpName = "PATTERN",
        };
        Command command = new("add", "Add a key, and print its secret, which is not stored.") { name, graphs };
        Func<ParseResult, string> file = AddFile(command);
        DeclaredFlags flags = new(command, OptionSet.Of(typeof(KeyOptions)).Options);
        command.SetAction(async (parsed, cancellation) =>
        {
            KeyOptions options = flags.Apply(parsed, new KeyOptions());
            string[] lists = parsed.GetValue(graphs) is { Length: > 0 } given ? given : ["*"];
            string[] patterns = [.. lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Distinct()];
            KeyInfo key = new(parsed.GetRequiredValue(name), Enum.Parse<KeyRole>(options.Role, ignoreCase: true), patterns)
            {
                MaxStored = options.MaxStored,
                MaxJobs = options.MaxJobs,
            };
            Console.WriteLine(await KeyFile.AddAsync(file(parsed), key, cancellation));
        });
        Add(command);
    }

    private void AddList()
    {
        Command command = new("list", "List the keys in a file.");
        Func<ParseResult, string> file = AddFile(command);
        OutputFlags outputFlags = new(command);
        command.SetAction(parsed =>
        {
            using Destination output = outputFlags.Open(parsed);
            output.Commit<IReadOnlyList<KeyInfo>>(KeyFile.List(file(parsed)), KeyTables.WriteKeys);
        });
        Add(command);
    }

    private void AddRemove()
    {
        Argument<string> name = new("NAME") { Description = "The key's name." };
        Command command = new("remove", "Remove a key. What it has stored stays.") { name };
        Func<ParseResult, string> file = AddFile(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await KeyFile.RemoveAsync(file(parsed), parsed.GetRequiredValue(name), cancellation);
            Messages.Say($"Removed the key {parsed.GetRequiredValue(name)}.");
        });
        Add(command);
    }

    private sealed record KeyOptions
    {
        [Option("What it may do with them.", Choices = ["read", "analyse", "write", "admin"])]
        public string Role { get; init; } = "read";

        [Option("The most that its versions and results may take in the store.", Bytes = true, AtLeast = 0)]
        public long? MaxStored { get; init; }

        [Option("The most of its jobs that may wait or run at once.", AtLeast = 0)]
        public int? MaxJobs { get; init; }
    }
}
