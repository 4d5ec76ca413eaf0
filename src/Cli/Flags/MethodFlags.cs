using System.CommandLine;
using System.Text.Json.Nodes;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Cli.Flags;

/// <summary><c>--method</c>, and a flag for each option that any of the methods has.</summary>
internal sealed class MethodFlags
{
    private readonly MethodCatalog _catalog;
    private readonly Option<string> _method;
    private readonly List<Option> _flags = [];

    public MethodFlags(Command command, MethodCatalog catalog)
    {
        _catalog = catalog;
        IEnumerable<string> lines = catalog.All.Select(set => $"{set.Method!.Name}{(set.Method.IsDefault ? " (default)" : "")}: {set.Method.Help}");
        command.Add(_method = new("--method") { HelpName = "METHOD", Description = string.Join('\n', lines) });
        _method.CompletionSources.Add([.. catalog.All.Select(set => set.Method!.Name)]);
        IEnumerable<(string Method, OptionInfo Option)> all = catalog.All.SelectMany(set => set.Options, (set, option) => (set.Method!.Name, option));
        foreach (var flag in all.GroupBy(use => use.Option.Flag).OrderBy(uses => uses.Count() == catalog.All.Count))
        {
            IEnumerable<string> meanings = flag.GroupBy(use => DeclaredFlag.Help(use.Option), use => use.Method)
                .Select(methods => methods.Count() == catalog.All.Count ? methods.Key : $"{string.Join(", ", methods)}: {methods.Key}");
            _flags.Add(DeclaredFlag.Create(flag.First().Option, string.Join('\n', meanings)));
            command.Add(_flags[^1]);
        }
    }

    /// <summary>The method and the options given, checked, as the fields of a request.</summary>
    public JsonObject Read(ParseResult parsed)
    {
        string? name = parsed.GetValue(_method)?.ToLowerInvariant();
        (MethodCatalog others, string theirCommand) = _catalog == MethodCatalog.Jobs ? (MethodCatalog.Searches, "local") : (MethodCatalog.Jobs, "detect");
        if (!Has(_catalog, name) && Has(others, name))
        {
            throw Usage.Error($"The method {name} belongs to 'coterie {theirCommand}'; see '{Usage.PathOf(parsed.CommandResult.Command)} --help'.");
        }

        OptionSet method = _catalog.Get(name);
        object options = method.Create();
        JsonObject fields = new() { ["method"] = method.Method!.Name };
        foreach (Option flag in _flags)
        {
            if (DeclaredFlag.Text(parsed, flag) is { } text)
            {
                OptionInfo option = _catalog.GetOption(method, flag.Name);
                option.Set(options, text, flag.Name);
                fields[option.Name] = option.Kind == OptionKind.Text ? option.Show(option.Get(options)) : JsonNode.Parse(option.Show(option.Get(options)));
            }
        }

        return fields;
    }

    private static bool Has(MethodCatalog catalog, string? name) => catalog.All.Any(set => set.Method!.Name == name);
}
