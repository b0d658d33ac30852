ARG ENERGYPLUS_VERSION=24.2.0
FROM nrel/energyplus:${ENERGYPLUS_VERSION}
# COPY --chmod would need BuildKit.
COPY docker/energyplus.sh /usr/local/bin/energyplus.sh
RUN chmod 755 /usr/local/bin/energyplus.sh
# The user of the bridge's image, who owns the run folder.
USER 1654
ENTRYPOINT ["energyplus.sh"]
