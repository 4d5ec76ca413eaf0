using Coterie.Engine.Budget;
using Coterie.Engine.Services;
using Coterie.Grains.Interfaces;

namespace Coterie.Grains.Filters;

/// <summary>Passes every grain call through the engine's <see cref="RequestGate"/>.</summary>
internal sealed class MemoryGuard(IServiceProvider services) : IIncomingGrainCallFilter
{
    // The engine needs the grain factory, whose runtime needs the filters, so it is looked up at the first call.
    private readonly Lazy<RequestGate> _gate = new(() => ((EngineServices)services.GetService(typeof(EngineServices))!).Gate);

    public Task Invoke(IIncomingGrainCallContext context) => _gate.Value.RunAsync(KindOf(context), context.MethodName, context.Invoke);

    private static RequestKind KindOf(IIncomingGrainCallContext context)
    {
        Type? contract = context.InterfaceMethod.DeclaringType;
        if (contract == typeof(ISearchGrain) && context.MethodName == nameof(ISearchGrain.SearchAsync))
        {
            return RequestKind.Search;
        }

        if (contract == typeof(IPictureGrain))
        {
            return RequestKind.Picture;
        }

        if (contract == typeof(IComparisonGrain))
        {
            return RequestKind.Comparison;
        }

        bool readsResult = contract == typeof(IJobGrain) && context.MethodName
            is nameof(IJobGrain.GetSummaryAsync)
            or nameof(IJobGrain.ReadCommunitiesAsync)
            or nameof(IJobGrain.ReadUnassignedAsync)
            or nameof(IJobGrain.ReadDendrogramAsync);
        bool readsPage = readsResult || contract == typeof(IContentGrain) || contract == typeof(ITableGrain);
        return readsPage ? RequestKind.Page : RequestKind.Other;
    }
}
