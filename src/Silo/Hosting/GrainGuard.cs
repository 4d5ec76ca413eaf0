using Coterie.Grains.Interfaces;
using Coterie.Silo.Keys;

namespace Coterie.Silo.Hosting;

/// <summary>
/// Guards grain calls. Silos know each other by a secret that they add to every call. Anyone else reaches only the methods
/// that declare what they need, and only with a key that allows it.
/// </summary>
internal sealed class GrainGuard(ClientCalls clients, SiloSecret secret) : IIncomingGrainCallFilter, IOutgoingGrainCallFilter
{
    private const string SecretEntry = "coterie.silo";

    // What an Orleans client needs in order to connect, and to cancel its own calls.
    private static readonly string[] Plumbing = ["IClusterManifestSystemTarget", "IGrainCallCancellationExtension"];

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        if (!context.TargetId.IsClient())
        {
            RequestContext.Set(SecretEntry, secret.Current);
        }

        await context.Invoke();
    }

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        bool fromSilo = RequestContext.Get(SecretEntry) is string offered && secret.Accepts(offered);
        string? key = RequestContext.Get(NeedsAttribute.KeyEntry) as string;

        // The context flows into whatever the grain calls next, and neither may travel on.
        RequestContext.Remove(SecretEntry);
        RequestContext.Remove(NeedsAttribute.KeyEntry);

        // Some of the runtime's messages between silos pass by the outgoing filters, and so do the ticks of a grain's own timers.
        string? contract = context.InterfaceMethod.DeclaringType?.Name;
        bool isRuntime = (context.TargetId.IsSystemTarget() || contract == "IGrainTimerInvoker") && context.SourceId?.IsClient() != true;
        await (fromSilo || isRuntime || Plumbing.Contains(contract) ? context.Invoke() : clients.InvokeAsync(context, key));
    }
}
