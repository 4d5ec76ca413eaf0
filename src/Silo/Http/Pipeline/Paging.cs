using Coterie.Contracts.Json;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>A page is an array, as the whole list is. A header says where the next begins.</summary>
internal static class Paging
{
    public const string Help = $"If more follow, the header {CoterieJson.NextHeader} has the value of after for the next page.";

    /// <summary>A whole list comes from the records' owners, as in every release, and any other from the ledger.</summary>
    public static async Task<IReadOnlyList<T>> ListAsync<TFilter, T>(
        this HttpContext context,
        Func<CancellationToken, Task<IReadOnlyList<T>>> listAll,
        Func<TFilter, CancellationToken, Task<ListPage<T>>> find)
    {
        if (context.Request.Query.Count == 0 && context.Caller().SeesAllGraphs)
        {
            return await listAll(context.RequestAborted);
        }

        ListPage<T> page = await find(context.Request.ReadQuery<TFilter>(), context.RequestAborted);
        context.Response.Headers[CoterieJson.NextHeader] = page.Next;
        return page.Items;
    }
}
