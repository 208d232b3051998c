using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using TaskQuant.Results;

namespace TaskQuant.Hil;

/// <summary>Puts the service together. No other command loads ASP.NET.</summary>
internal static class ServiceHost
{
    /// <summary>Leaves time to close the store within 5 seconds, even if the worker waits on a silent board.</summary>
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(3);

    public static int Run(SettingsSource source)
    {
        Settings settings = source.Load();
        using WebApplication app = Build(source, settings);
        WebFront.Map(app, settings.StateFolder());
        ServiceWorker worker = app.Services.GetRequiredService<ServiceWorker>();
        try
        {
            app.Start();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            app.Lifetime.StopApplication();
            throw new InputException(
                $"The service cannot listen on {settings.Urls} ({error.GetBaseException().Message.TrimEnd('.')}): " +
                "stop the program that has that port, or give --urls another.", error);
        }

        foreach (string url in app.Urls)
            app.Logger.Listening(url);
        app.WaitForShutdown();
        return worker.ExitStatus == Exit.Interrupted ? Exit.Done : worker.ExitStatus;
    }

    // The empty builder reads no appsettings.json and no ASPNETCORE_ variables: the settings are ours alone.
    private static WebApplication Build(SettingsSource source, Settings settings)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseUrls(WebFront.Checked(settings.Urls))
            .ConfigureKestrel(kestrel => kestrel.AddServerHeader = false);
        var systemd = new SystemdNotifier();
        builder.Logging.AddProvider(new TerminalLog(journal: systemd.IsEnabled))
            .AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        builder.Services.AddRoutingCore()
            .Configure<HostOptions>(host => (host.ShutdownTimeout, host.ServicesStopConcurrently) = (StopTime, true))
            .AddSingleton(source)
            .AddSingleton(TimeProvider.System)
            .AddSingleton<ISystemdNotifier>(systemd)
            .AddSingleton(_ => new StoreWriter(settings.StateFolder()))
            .AddSingleton<Heartbeat>()
            .AddSingleton<BenchStatus>()
            .AddSingleton<BenchMetrics>()
            .AddSingleton<SettingsWatcher>()
            .AddSingleton<ServiceWorker>()
            .AddHostedService(services => services.GetRequiredService<SettingsWatcher>())
            .AddHostedService(services => services.GetRequiredService<ServiceWorker>())
            .AddHostedService<SystemdReporter>();
        return builder.Build();
    }
}
