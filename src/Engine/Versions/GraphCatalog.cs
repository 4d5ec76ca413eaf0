using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>The names of the graphs that may have data.</summary>
public class GraphCatalog(EngineContext engine) : IGraphCatalog, IDisposable
{
    private const int CallsAtOnce = 64;

    private readonly StoredRecord<string[]> _names = NamesIn(engine.Store);

    /// <summary>The latest version of each graph, by name.</summary>
    public async Task<GraphInfo[]> ListAsync()
    {
        List<GraphInfo> latest = [];
        foreach (string[] some in (await _names.ReadLatestAsync()).Chunk(CallsAtOnce))
        {
            GraphInfo[][] versions = await Task.WhenAll(some.Select(name => engine.Peers.Graph(name).ListVersionsAsync()));
            latest.AddRange(versions.SelectMany(all => all.TakeLast(1)));
        }

        return [.. latest];
    }

    public Task AddAsync(string name) =>
        _names.UpdateAsync(names => names.Contains(name) ? names : [.. names.Append(name).Order(StringComparer.Ordinal)]);

    public Task RemoveAsync(string name) => _names.UpdateAsync(names => names.Contains(name) ? [.. names.Except([name])] : names);

    public async Task TidyAllAsync()
    {
        foreach (string[] some in (await _names.ReadAsync()).Chunk(CallsAtOnce))
        {
            await Task.WhenAll(some.Select(name => engine.Peers.Graph(name).TidyAsync()));
        }
    }

    public void Dispose()
    {
        _names.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static StoredRecord<string[]> NamesIn(EnvelopeStore store) =>
        new(store, "catalog/0/names", () => VersionJson.Default.StringArray, []);
}
