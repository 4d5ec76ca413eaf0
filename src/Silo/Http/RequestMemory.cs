using Coterie.Grains.Budget;

namespace Coterie.Silo.Http;

/// <summary>Admits an HTTP request against the silo's memory.</summary>
internal static class RequestMemory
{
    private const int BytesPerItem = 128;
    private const int BytesPerPage = 4 << 20;

    /// <param name="items">How many vertices and edges an answer may list.</param>
    public static long ForPages(long items) => Math.Min(BytesPerPage, BytesPerItem * items);

    /// <summary>A reservation that lasts until the response has been sent.</summary>
    /// <param name="work">The subject of a refusal's sentence.</param>
    public static Reservation OpenMemory(this HttpContext context, string work)
    {
        Reservation memory = context.RequestServices.GetRequiredService<MemoryBudget>().Open(work, Terms.Request, context.RequestAborted);
        context.Response.RegisterForDispose(memory);
        return memory;
    }

    /// <summary>The same for a long answer, which holds one page of it at a time.</summary>
    public static async Task<Reservation> OpenMemoryForPagesAsync(this HttpContext context, string work, long items)
    {
        Reservation memory = context.OpenMemory(work);
        await memory.GrowAsync(ForPages(items));
        return memory;
    }

    /// <summary>Waits for the first item, so that a failure to read it comes before any answer is written.</summary>
    public static async Task<IAsyncEnumerable<T>> StartAsync<T>(this HttpContext context, IAsyncEnumerable<T> items)
    {
        IAsyncEnumerator<T> item = items.GetAsyncEnumerator(context.RequestAborted);
        context.Response.RegisterForDisposeAsync(item);
        return GoOnAsync(await item.MoveNextAsync());

        async IAsyncEnumerable<T> GoOnAsync(bool hasMore)
        {
            for (; hasMore; hasMore = await item.MoveNextAsync())
            {
                yield return item.Current;
            }
        }
    }
}
