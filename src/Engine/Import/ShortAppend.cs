using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;
using Coterie.Formats;

namespace Coterie.Engine.Import;

/// <summary>An append whose table is short enough to come in one call to the graph's owner, and to be read from memory.</summary>
/// <param name="owner">The owner itself. The append runs on its scheduler, and leaves that only to read the table.</param>
public sealed class ShortAppend(string graph, IGraphOwner owner, EngineContext engine, ImportSlots slots)
{
    public async Task<GraphInfo> RunAsync(
        ReadOnlyMemory<byte> table, ReadingOptions options, string? idempotencyKey, Precondition? precondition, KeyInfo caller)
    {
        engine.Store.DemandFormat(Envelope.FormatWithEvents, "appends");
        OptionSet.Validate(options);
        engine.Settings.CheckUpload(table.Length);

        UploadFingerprint fingerprint = new();
        fingerprint.MarkAsAppend();
        fingerprint.Add(table.Span);
        WriteRequest request = new(fingerprint.Finish(idempotencyKey, options), precondition)
        {
            Owner = caller.Name,
            MaxStored = caller.MaxStored,
        };

        using Reservation memory = engine.Budget.Open("The import", AdmissionPolicy.Import);
        using MemoryStream content = new(table.ToArray(), writable: false);
        ImportContext context = new(engine, memory, graph, Guid.NewGuid(), CancellationToken.None) { Owner = owner };
        try
        {
            return await new RowImporter(context, options, slots).RunAsync(content, request);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            throw Importer.Explain(error);
        }
    }
}
