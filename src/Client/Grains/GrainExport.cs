using Coterie.Contracts.Calls;
using Coterie.Grains.Interfaces;

namespace Coterie.Client.Grains;

/// <summary>Copies a file from an export grain. If the grain's silo dies, the export starts again only while nothing is written.</summary>
internal static class GrainExport
{
    public static async Task<IReadOnlyList<string>> CopyAsync(
        IGrainFactory grains, Func<IExportGrain, Task> begin, Stream output, CancellationToken cancellation)
    {
        IExportGrain? export = null;
        try
        {
            ExportPiece piece = await GrainCalls.Retry.RunAsync(BeginAsync, cancellation);
            await output.WriteAsync(piece.Bytes, cancellation);
            while (piece.Notes is null)
            {
                piece = await ReadAsync(export!, cancellation);
                await output.WriteAsync(piece.Bytes, cancellation);
            }

            return piece.Notes;
        }
        catch
        {
            export?.CancelAsync().Forget();
            throw;
        }

        async Task<ExportPiece> BeginAsync()
        {
            export = grains.GetGrain<IExportGrain>(Guid.NewGuid());
            await begin(export);
            return await export.ReadAsync();
        }
    }

    private static async Task<ExportPiece> ReadAsync(IExportGrain export, CancellationToken cancellation)
    {
        try
        {
            return await export.ReadAsync().WaitAsync(cancellation);
        }
        catch (Exception error) when (GrainCalls.Retry.Covers(error, cancellation))
        {
            throw Retry.GiveUp(error);
        }
    }
}
