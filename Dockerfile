FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY solver solver
COPY timetabling timetabling
COPY frontend frontend
RUN python -m venv /opt/termplan \
    && /opt/termplan/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
# A new volume takes its owner from the image's folder.
RUN useradd --uid 10001 --no-create-home --home-dir /data termplan \
    && install -d -m 700 -o termplan -g termplan /data /backups
COPY --from=build /opt/termplan /opt/termplan
ENV PATH=/opt/termplan/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    TERMPLAN_PRODUCTION=true \
    TERMPLAN_DATA_DIR=/data \
    TERMPLAN_CACHE_DIR=/data/kernels
USER 10001
WORKDIR /data
EXPOSE 8000
CMD ["termplan", "serve", "--host", "0.0.0.0", "--port", "8000"]
