using Coterie.Contracts.Graphs;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;

namespace Coterie.Client.Http;

/// <summary>Paths below <c>/v1</c>. A name or an id is checked first, so that none can lead to another route.</summary>
internal static class ApiPaths
{
    public static string Graph(string name) => $"graphs/{GraphName.Checked(name)}";

    public static string Job(string id) => $"jobs/{JobId.Checked(id)}";

    /// <summary>The options that differ from their defaults, without any that a derived record adds.</summary>
    public static string Query<TOptions>(TOptions options)
        where TOptions : notnull => string.Join(
            '&',
            from option in OptionSet.Of(typeof(TOptions)).Options
            let value = option.Get(options)
            where value is not null && !value.Equals(option.Default)
            select Parameter(option.Name, option.Show(value)));

    public static string Parameter(string name, string value) => $"{name}={Uri.EscapeDataString(value)}";
}
