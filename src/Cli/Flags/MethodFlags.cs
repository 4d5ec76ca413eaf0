using System.CommandLine;
using Coterie.Cli.Terminal;
using Coterie.Client.Http;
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
        _method = new("--method") { HelpName = "METHOD", Description = string.Join('\n', catalog.All.Select(Describe)) };
        _method.CompletionSources.Add([.. catalog.All.Select(set => set.Method!.Name)]);
        command.Add(_method);

        // The flags that all methods share come last.
        IGrouping<string, OptionUse>[] flags = catalog.All
            .SelectMany(set => set.Options.Select(option => new OptionUse(set.Method!.Name, option)))
            .GroupBy(use => use.Option.Flag)
            .ToArray();
        foreach (IGrouping<string, OptionUse> uses in flags.Where(uses => !IsShared(uses)).Concat(flags.Where(IsShared)))
        {
            IEnumerable<string> meanings = uses.GroupBy(use => DeclaredFlag.Help(use.Option))
                .Select(alike => IsShared(alike) ? alike.Key : $"{string.Join(", ", alike.Select(use => use.Method))}: {alike.Key}");
            Option flag = DeclaredFlag.Create(uses.First().Option, string.Join('\n', meanings));
            _flags.Add(flag);
            command.Add(flag);
        }

        bool IsShared(IEnumerable<OptionUse> uses) => uses.Count() == catalog.All.Count;
    }

    /// <summary>The method with the options given, checked.</summary>
    public TMethod Read<TMethod>(ParseResult parsed)
    {
        string? name = parsed.GetValue(_method)?.ToLowerInvariant();
        bool isJob = typeof(TMethod) == typeof(JobMethod);
        if (name is not null && !Has(_catalog, name) && Has(isJob ? MethodCatalog.Searches : MethodCatalog.Jobs, name))
        {
            string help = $"{Usage.PathOf(parsed.CommandResult.Command)} --help";
            throw Usage.Error($"The method {name} belongs to 'coterie {(isJob ? "local" : "detect")}'; see '{help}'.");
        }

        OptionSet method = _catalog.Get(name);
        object options = method.Create();
        foreach (Option flag in _flags)
        {
            if (DeclaredFlag.Text(parsed, flag) is { } text)
            {
                DeclaredFlag.Set(_catalog.GetOption(method, flag.Name), options, text, flag.Name);
            }
        }

        return (TMethod)options;
    }

    private static bool Has(MethodCatalog catalog, string? name) => catalog.All.Any(set => set.Method!.Name == name);

    private static string Describe(OptionSet set) => $"{set.Method!.Name}{(set.Method.IsDefault ? " (default)" : "")}: {set.Method.Help}";

    private sealed record OptionUse(string Method, OptionInfo Option);
}
