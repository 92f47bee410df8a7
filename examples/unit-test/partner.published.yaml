openapi: 3.1.0
info:
  title: Shop API
  version: 2.1.0
  description: Browse the catalogue, place orders, and run the shop.
servers:
  - url: /api
security:
  - bearerAuth: []
tags:
  - name: Products
    description: The catalogue.
  - name: Wholesale
    description: Bulk prices for resellers.
paths:
  /products:
    get:
      tags:
        - Products
      operationId: listProducts
      summary: List the catalogue
      security: []
      parameters:
        - name: search
          in: query
          schema:
            type: string
      responses:
        '200':
          description: The products.
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: '#/components/schemas/Product'
              examples:
                catalogue:
                  $ref: '#/components/examples/Catalogue'
  /wholesale/prices:
    get:
      tags:
        - Wholesale
      operationId: listWholesalePrices
      summary: Bulk prices
      responses:
        '200':
          description: Prices by product.
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: number
components:
  securitySchemes:
    bearerAuth:
      type: http
      scheme: bearer
  examples:
    Catalogue:
      value:
        - id: 1
          name: Teapot
          price: 24.5
  schemas:
    Product:
      type: object
      required:
        - id
        - name
        - price
      properties:
        id:
          type: integer
        name:
          type: string
        sku:
          type: string
        price:
          type: number
