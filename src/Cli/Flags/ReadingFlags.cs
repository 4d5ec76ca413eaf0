using System.CommandLine;
using Coterie.Cli.Calls;
using Coterie.Cli.Input;
using Coterie.Cli.Terminal;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Flags;

/// <summary>The flags that say how to read a graph file and its table of attributes.</summary>
internal sealed class ReadingFlags
{
    private readonly Option<string> _table =
        DeclaredFlag.ForFile("--attributes", "A table of vertex attributes, with a row for each vertex.");
    private readonly DeclaredFlags _ofGraph;
    private readonly DeclaredFlags _ofTable;

    /// <param name="storesGraph">Whether the file becomes a version on a server, where there may be attributes to keep.</param>
    public ReadingFlags(Command command, bool withAttributes = true, bool storesGraph = true)
    {
        string[] ofAttributes = ["attributeTypes", "termSeparator"];
        string[] without = withAttributes ? ["fileName"] : ["fileName", "noIndex", .. ofAttributes];
        without = withAttributes && storesGraph ? without : [.. without, "keepAttributes"];
        _ofGraph = new(command, OptionSet.Of(typeof(ReadingOptions)).Options.ExceptBy(without, option => option.Name));
        if (withAttributes)
        {
            command.Add(_table);
        }

        _ofTable = withAttributes ? TableFlags(command, except: [.. ofAttributes, "replace"]) : new(command, []);
    }

    /// <summary>The flags that both a graph file and a table have get a prefix for the table.</summary>
    public static DeclaredFlags TableFlags(Command command, params string[] except) => new(
        command,
        OptionSet.Of(typeof(AttributeOptions)).Options.ExceptBy(["fileName", .. except], option => option.Name),
        option => option.Name is "header" or "separator" ? "--attributes-" + option.Name : option.Flag);

    public string? FirstGiven(ParseResult parsed) =>
        _ofGraph.FirstGiven(parsed) ?? (parsed.GetValue(_table) is null ? _ofTable.FirstGiven(parsed) : _table.Name);

    public FileReading Read(ParseResult parsed, string path)
    {
        ReadingOptions graph = _ofGraph.Apply(parsed, new ReadingOptions { FileName = InputPaths.NameOf(path) });
        if (parsed.GetValue(_table) is not { } table)
        {
            return _ofTable.FirstGiven(parsed) is { } flag
                ? throw Usage.Error($"{flag} is for a table, which --attributes names.")
                : new(graph);
        }

        if (table == InputPaths.StandardInput && path == table)
        {
            throw Usage.Error("The graph and its attributes cannot both come from standard input.");
        }

        AttributeOptions options = new()
        {
            FileName = InputPaths.NameOf(table),
            AttributeTypes = graph.AttributeTypes,
            TermSeparator = graph.TermSeparator,
        };
        return new(graph with { AttributeTypes = null, TermSeparator = null }, new(table, _ofTable.Apply(parsed, options)));
    }
}
