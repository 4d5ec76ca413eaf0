using Coterie.Contracts.Options;

namespace Coterie.Contracts.Methods;

/// <summary>The methods of one kind, found by their declarations.</summary>
public sealed class MethodCatalog(Type kind)
{
    // Each is read when it is first needed, since a command needs only one.
    public static MethodCatalog Searches => LazyInitializer.EnsureInitialized(ref field, () => new(typeof(SearchMethod)));

    public static MethodCatalog Jobs => LazyInitializer.EnsureInitialized(ref field, () => new(typeof(JobMethod)));

    /// <summary>The default first, then by name.</summary>
    public IReadOnlyList<OptionSet> All { get; } =
    [
        .. kind.Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(kind) && !type.IsAbstract)
            .Select(OptionSet.Of)
            .OrderBy(set => set.Method!.IsDefault ? "" : set.Method.Name, StringComparer.Ordinal),
    ];

    /// <summary>The method with this name, or the default for null.</summary>
    public OptionSet Get(string? name) =>
        All.FirstOrDefault(set => name is null || set.Method!.Name == name)
        ?? throw new CoterieException(
            ErrorCodes.InvalidOption, $"There is no method '{OptionInfo.Shorten(name!)}'; choose one of {Names(All)}.");

    /// <summary>The method's option, or an error that names the methods that have it.</summary>
    public OptionInfo GetOption(OptionSet method, string nameOrFlag, params string[] otherFields)
    {
        if (method.Find(nameOrFlag) is { } option)
        {
            return option;
        }

        OptionSet[] takers = [.. All.Where(set => set.Find(nameOrFlag) is not null)];
        string name = method.Method!.Name;
        if (takers.Length > 0)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"The method {name} does not take {nameOrFlag}, which is for {Names(takers)}.");
        }

        string options = string.Join(", ", otherFields.Concat(method.Options.Select(known => known.Name)));
        throw new CoterieException(
            ErrorCodes.InvalidRequest, $"The field '{OptionInfo.Shorten(nameOrFlag)}' is unknown; {name} takes {options}.");
    }

    private static string Names(IEnumerable<OptionSet> methods) => string.Join(", ", methods.Select(set => set.Method!.Name));
}
