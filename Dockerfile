FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends libsqlite3-mod-spatialite libexpat1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home wideberth \
    && install --directory --owner wideberth /data

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt '/source[dwg,ifc,oidc,redis]'

USER wideberth
ENV WIDEBERTH_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["wideberth"]
CMD ["serve", "--host", "0.0.0.0"]
