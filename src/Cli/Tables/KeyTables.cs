using Coterie.Cli.Output;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

internal static class KeyTables
{
    public static void WriteKeys(Destination output, IReadOnlyList<KeyInfo> keys) =>
        output.WriteRows([["name", "role", "graphs", "max stored", "max jobs"], .. keys.Select(RowOf)]);

    public static void WriteUsage(Destination output, IReadOnlyList<KeyUsage> keys) =>
        output.WriteRows([["key", "stored", "graphs", "jobs"], .. keys.Select(RowOf)]);

    private static string[] RowOf(KeyInfo key) =>
        [Show(key.Name), Show(key.Role), Show(key.Graphs), ShowBytes(key.MaxStored), Show(key.MaxJobs)];

    private static string[] RowOf(KeyUsage usage) =>
        [Show(usage.Key), ShowBytes(usage.StoredBytes), ShowBytes(usage.GraphBytes), ShowBytes(usage.JobBytes)];
}
