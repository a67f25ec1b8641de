FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY . /source
RUN dotnet publish /source/Cli -c Release --use-current-runtime --no-self-contained -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /app .
# The image's own user "app", by number so that Kubernetes can see that it is not root.
USER 1654
EXPOSE 5480 11111 30000
ENTRYPOINT ["dotnet", "osched.dll"]
CMD ["--help"]
