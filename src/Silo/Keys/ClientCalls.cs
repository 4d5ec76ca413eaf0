using System.Reflection;
using System.Runtime.CompilerServices;
using Coterie.Contracts.Calls;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;

namespace Coterie.Silo.Keys;

/// <summary>
/// Admits and audits the grain calls of a gateway's clients. What a call is about is found in its grain's key and in its arguments,
/// by their types and names, so a new grain method is covered as it is written.
/// </summary>
internal sealed class ClientCalls(AccessKeys keys, AuditLog audit, IServiceProvider services)
{
    private static readonly GrainType GraphType = GrainType.Create("graph");
    private static readonly GrainType JobType = GrainType.Create("job");

    private readonly VettedLeases _leases = new();
    private readonly ConditionalWeakTable<IGrainContext, Transfer> _transfers = [];

    // The engine needs the grain factory, whose runtime needs the filters, so it is looked up at each call.
    private IPeers Peers => services.GetRequiredService<EngineServices>().Context.Peers;

    public async Task InvokeAsync(IIncomingGrainCallContext call, string? secret)
    {
        NeedsAttribute? needs = call.InterfaceMethod.GetCustomAttribute<NeedsAttribute>();
        KeyInfo? key = null;
        bool isAdmitted = false;
        try
        {
            Access needed = needs?.Access ?? throw new CoterieException(ErrorCodes.Forbidden, "Only silos may make this call.");
            Credential credential = keys.Identify(secret);
            key = credential.Key;
            await AdmitAsync(call, credential, needed);
            isAdmitted = true;
            CallerContext.Set(key);
            await call.Invoke();
        }
        catch (Exception error) when (!isAdmitted || needs!.Audited || needs.Access != Access.Read)
        {
            Audit(call, key, error);
            throw;
        }

        if (needs.Audited)
        {
            Audit(call, key, failure: null);
        }
    }

    private static IEnumerable<string> GraphsOf(IIncomingGrainCallContext call) => ArgumentsOf(call)
        .Select(argument => argument switch
        {
            ("graph", string name) => name,
            (_, GraphInfo version) => version.Name,
            (_, var other) => LeaseIn(other)?.Graph,
        })
        .Prepend(call.TargetId.Type == GraphType ? call.TargetId.Key.ToString() : null)
        .OfType<string>();

    /// <summary>After a redirection, the job that the call goes on to.</summary>
    private static string? TargetJobOf(IIncomingGrainCallContext call) =>
        call.Request.GetTarget() is IGrain grain && grain.GetGrainId().Type == JobType ? grain.GetPrimaryKeyString() : null;

    private static IEnumerable<string> JobsInArgumentsOf(IIncomingGrainCallContext call) =>
        ArgumentsOf(call).Select(argument => argument is ("job" or "other", string id) ? id : null).OfType<string>();

    private static IEnumerable<(string? Name, object? Value)> ArgumentsOf(IIncomingGrainCallContext call) =>
        call.InterfaceMethod.GetParameters().Select(parameter => (parameter.Name, call.Request.GetArgument(parameter.Position)));

    private static GraphLease? LeaseIn(object? argument) => argument as GraphLease ?? (argument as SearchRequest)?.Lease;

    private static bool Is<TGrain>(IIncomingGrainCallContext call, string method) =>
        call.InterfaceMethod.DeclaringType == typeof(TGrain) && call.InterfaceMethod.Name == method;

    private async Task AdmitAsync(IIncomingGrainCallContext call, Credential credential, Access needed)
    {
        KeyInfo key = credential.Key;
        bool isTransfer = call.InterfaceMethod.DeclaringType!.IsAssignableTo(typeof(IGrainWithGuidKey));
        if (!key.SeesAllGraphs)
        {
            // A preview begins as an import does, under a name of its own. That name is checked if the file is built after all.
            bool beginsImport = isTransfer && needed == Access.Write;
            foreach (string graph in GraphsOf(call).Where(graph => !beginsImport || graph != Inputs.PreviewName))
            {
                key.DemandGraph(graph, creates: beginsImport);
            }

            await DemandJobsAsync(call, key);
        }

        key.DemandRole(needed);
        if (isTransfer)
        {
            Follow(call, key);
        }

        if (credential.IsNamed)
        {
            await VetLeasesAsync(call);
        }
    }

    private async Task DemandJobsAsync(IIncomingGrainCallContext call, KeyInfo key)
    {
        if (TargetJobOf(call) is { } target)
        {
            bool submits = Is<IJobGrain>(call, nameof(IJobGrain.SubmitAsync));
            string? deletionKey = Is<IJobGrain>(call, nameof(IJobGrain.DeleteAsync)) ? (string?)call.Request.GetArgument(0) : null;
            string meant = await JobAliases.ResolveAsync(key, Peers, target, submits, deletionKey);
            if (meant != target)
            {
                JobAliases.Redirect(call, services.GetRequiredService<IGrainFactory>(), meant);
            }
        }

        foreach (string job in JobsInArgumentsOf(call))
        {
            await key.DemandJobAsync(Peers, job);
        }

        foreach (JobMethod method in ArgumentsOf(call).Select(argument => argument.Value).OfType<JobMethod>())
        {
            await key.DemandEarlierJobsAsync(Peers, method);
        }
    }

    /// <summary>An import or an export takes many calls, and only the first names its graph. All must come from one key.</summary>
    private void Follow(IIncomingGrainCallContext call, KeyInfo key)
    {
        Transfer transfer = _transfers.GetValue(call.TargetContext, _ => new(key.Name));
        if (transfer.Key != key.Name)
        {
            throw new CoterieException(ErrorCodes.Forbidden, "Another key has begun this import or export.");
        }

        // A beginning that fails can be followed by another, so every name counts.
        transfer.Graphs = [.. transfer.Graphs.Union(GraphsOf(call))];
        if (Is<IImportGrain>(call, nameof(IImportGrain.BuildAsync)))
        {
            Array.ForEach(transfer.Graphs, graph => key.DemandGraph(graph, creates: true));
        }
    }

    private async Task VetLeasesAsync(IIncomingGrainCallContext call)
    {
        for (int place = 0; place < call.Request.GetArgumentCount(); place++)
        {
            object? argument = call.Request.GetArgument(place);
            if (LeaseIn(argument) is { } lease)
            {
                GraphLease vetted = await _leases.VetAsync(Peers, lease);
                call.Request.SetArgument(place, argument is SearchRequest search ? search with { Lease = vetted } : vetted);
            }
        }
    }

    private void Audit(IIncomingGrainCallContext call, KeyInfo? key, Exception? failure)
    {
        IEnumerable<string> begun = _transfers.TryGetValue(call.TargetContext, out Transfer? transfer) ? transfer.Graphs : [];
        IEnumerable<string> versions = ArgumentsOf(call).Where(argument => argument.Name == "version").Select(number => $"@{number.Value}");
        IEnumerable<string> jobs = JobsInArgumentsOf(call).Prepend(TargetJobOf(call)).OfType<string>();
        string target = string.Join(' ', [.. jobs, .. GraphsOf(call).Union(begun), .. versions]);
        audit.Write(key, $"{call.InterfaceMethod.DeclaringType?.Name}.{call.InterfaceMethod.Name}", target, "gateway", failure);
    }

    private sealed record Transfer(string? Key)
    {
        public string[] Graphs { get; set; } = [];
    }
}
