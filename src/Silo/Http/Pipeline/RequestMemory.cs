using Coterie.Engine.Budget;
using Coterie.Engine.Export;
using Coterie.Engine.Services;

namespace Coterie.Silo.Http.Pipeline;

/// <summary>Admits an HTTP request against the silo's memory.</summary>
internal static class RequestMemory
{
    /// <summary>A reservation that lasts until the response has been sent.</summary>
    /// <param name="work">The subject of a refusal's sentence.</param>
    public static Reservation OpenMemory(this HttpContext context, string work)
    {
        MemoryBudget budget = context.RequestServices.GetRequiredService<EngineServices>().Context.Budget;
        Reservation memory = budget.Open(work, AdmissionPolicy.Request, context.RequestAborted);
        context.Response.RegisterForDispose(memory);
        return memory;
    }

    /// <summary>The same for a long answer, which holds one page of it at a time.</summary>
    public static async Task<Reservation> OpenMemoryForPagesAsync(this HttpContext context, string work, long items)
    {
        Reservation memory = context.OpenMemory(work);
        await memory.GrowAsync(Footprint.OfPages(items));
        return memory;
    }

    /// <summary>Waits for the first item, so that a failure to read it comes before any answer is written.</summary>
    public static Task<IAsyncEnumerable<T>> StartAsync<T>(this HttpContext context, IAsyncEnumerable<T> items)
    {
        Prefetched<T> prefetched = new(items, context.RequestAborted);
        context.Response.RegisterForDisposeAsync(prefetched);
        return prefetched.StartAsync();
    }
}
